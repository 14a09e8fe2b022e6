"""The kinds of setting. Each takes a Python value or typed text, and gives a clean value or a message."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from latticelab.files import parse_numbers
from latticelab.support import finite, listed, one_of, shown, whole

MAX_TEXT = 4000


def as_text(value: Any) -> str:
    """The shortest text that gives the value back."""
    if isinstance(value, bool):
        return str(int(value))
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Choice:
    options: dict[str, str]  # value: label
    buttons: bool = False
    takes_callable: bool = False

    def clean(self, name: str, value: Any) -> Any:
        if self.takes_callable and callable(value):
            return value
        # In a link typed by hand, the + of kor+cos arrives as a space.
        return one_of(name, value.strip().replace(" ", "+") if isinstance(value, str) else value, self.options)


@dataclass(frozen=True)
class Number:
    low: float
    high: float
    step: float = 1
    whole: bool = False
    above_low: bool = False
    slider: tuple[float, float] | None = None  # where it covers less than may be typed
    box: bool = False
    at_most_s: bool = False

    def clean(self, name: str, value: Any) -> float:
        if isinstance(value, str):
            value = self._parse(name, value)
        if self.whole:
            return whole(name, value, int(self.low), int(self.high))
        number = finite(name, value)
        if not self.low <= number <= self.high or (self.above_low and number == self.low):
            start = f"above {self.low:g} up" if self.above_low else f"from {self.low:g}"
            raise ValueError(f"{name} = {as_text(number)} is out of range: use a number {start} to {self.high:g}.")
        return int(number) if number.is_integer() and abs(number) < 1e6 else number

    def _parse(self, name: str, text: str) -> float:
        if power := re.fullmatch(r"\s*2\s*(?:\^|\*\*)\s*([0-9]{1,2})\s*", text):
            return 2 ** int(power[1])
        try:
            # One number has no separator, so its comma is a decimal mark.
            [number] = parse_numbers(text if self.whole else text.replace(",", "."))
        except ValueError:
            raise ValueError(
                f"{name} = {shown(text)} is not a number: type one from {self.low:g} to {self.high:.10g}."
            ) from None
        return int(number) if number.denominator == 1 else finite(name, number)


@dataclass(frozen=True)
class Text:
    check: Callable[[str], object]
    optional: bool = False
    wide: bool = False
    pasted: bool = False  # from files, whose line breaks matter
    separator: str = ", "
    limit: int = MAX_TEXT

    def clean(self, name: str, value: Any) -> str:
        if isinstance(value, Iterable) and not isinstance(value, str):
            items = [] if isinstance(value, list | tuple) and not value else listed(name, value)
            value = self.separator.join(as_text(item.item() if hasattr(item, "item") else item) for item in items)
        text = "" if value is None else as_text(value).strip()
        if len(text) > self.limit:
            raise ValueError(f"{name} has {len(text)} characters: the limit is {self.limit}.")
        if text or not self.optional:
            try:
                self.check(text)
            except ValueError as error:
                raise ValueError(f"{name}: {error}") from None
        return text


@dataclass(frozen=True)
class Flag:
    def clean(self, name: str, value: Any) -> bool:
        if (text := str(value).lower()) not in ("0", "1", "false", "true"):
            raise ValueError(f"{name} = {shown(value)} is neither on nor off: use 1 or 0.")
        return text in ("1", "true")


Kind = Choice | Number | Text | Flag


class Setting(NamedTuple):
    default: Any
    label: str
    kind: Kind
