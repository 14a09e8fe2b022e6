"""The outcome of a check, and the ways of reaching one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import arb

from latticelab import notebook
from latticelab.exact import BITS, float_or_zero, precision


class Side(NamedTuple):
    route: str
    values: Sequence[arb] | Sequence[float]


@dataclass(frozen=True)
class Check:
    """One statement put to the test. `residual` and `tolerance` are relative to the size of the two sides."""

    name: str
    residual: float
    tolerance: float
    _cases: tuple[str, ...] = field(repr=False)
    _sides: tuple[Side, Side] = field(repr=False)

    @property
    def passed(self) -> bool:
        return self.residual <= self.tolerance

    def _repr_html_(self) -> str:
        return _table("", [self])


class Checks(list[Check]):
    """This list shows as a table in a notebook."""

    def _repr_html_(self) -> str:
        return _table(f"Checks passed: {sum(check.passed for check in self)} of {len(self)}", self)


def _table(title: str, checks: Sequence[Check]) -> str:
    rows = [
        [check.name, "✓ holds" if check.passed else "✗ FAILS", f"{check.residual:.2g}", f"{check.tolerance:.2g}"]
        for check in checks
    ]
    return notebook.table(title, rows, ["Statement", "Outcome", "Residual", "Tolerance"])


def _outcome(name: str, residual: float, tolerance: float, cases: Sequence[object], *sides: Side) -> Check:
    left, right = (Side(side.route, tuple(float_or_zero(arb(value)) for value in side.values)) for side in sides)
    # max() passes over a NaN, and an infinite radius would tolerate anything.
    if not math.isfinite(tolerance) or not all(arb(value).is_finite() for side in sides for value in side.values):
        residual, tolerance = 1.0, 0.0
    return Check(name, residual, tolerance, tuple(map(str, cases)), (left, right))


def equality(
    name: str,
    cases: Sequence[object],
    left: Side,
    right: Side,
    scales: Sequence[arb] | None = None,
    allowance: float = 2.0**-BITS,
) -> Check:
    """Two lists of balls agree. Their radii hold every rounding and truncation, and so give the tolerance."""
    with precision(BITS):
        gaps = [arb(a) - arb(b) for a, b in zip(left.values, right.values, strict=True)]
        if scales is None:
            scales = [max(arb(value).abs_upper() for value in (*left.values, *right.values))] * len(gaps)
        residual = max(abs(float(gap.mid() / scale)) for gap, scale in zip(gaps, scales, strict=True))
        radius = max(float(gap.rad() / scale) for gap, scale in zip(gaps, scales, strict=True))
        return _outcome(name, residual, radius + allowance, cases, left, right)


def inequality(name: str, cases: Sequence[object], left: Side, right: Side, tolerance: float) -> Check:
    """left ≤ right, for sides that are not negative. The residual is the largest excess, and 0 if there is none."""
    with precision(BITS):
        pairs = [(arb(a).mid(), arb(b).mid()) for a, b in zip(left.values, right.values, strict=True)]
        excess = max((float((a - b) / a) for a, b in pairs if a > b), default=0.0)
        return _outcome(name, excess, tolerance, cases, left, right)
