"""One line of the benchmark's table."""

from typing import NamedTuple


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{1000 * seconds:.0f} ms"


class Row(NamedTuple):
    work: str
    seconds: float | None
    peer: tuple[str, float] | None = None
    at_least: float | None = None  # times the peer's speed
    limit: float | None = None  # in seconds
    remark: str = ""
    verdict: tuple[str, bool] | None = None  # a target that is no time, and whether it is met

    def line(self) -> str:
        against = target = ""
        if self.peer and self.seconds:
            ratio = self.peer[1] / self.seconds
            against = f"{self.peer[0]}: {_time(self.peer[1])}, **{ratio:.1f}×**"
            target = f"≥ {self.at_least:g}×: {'met' if ratio >= (self.at_least or 0) else 'MISSED'}"
        elif self.limit and self.seconds:
            target = f"≤ {_time(self.limit)}: {'met' if self.seconds <= self.limit else 'MISSED'}"
        elif self.verdict:
            target = f"{self.verdict[0]}: {'met' if self.verdict[1] else 'MISSED'}"
        taken = "" if self.seconds is None else _time(self.seconds)
        return f"| {self.work} | {taken} | {against or self.remark} | {target} |"


HEADER = "| Work | Time | Against, or remark | Target |\n|---|---|---|---|"
