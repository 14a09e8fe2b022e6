"""Check the value that the user typed for the exact integral against the results of random runs."""

import math
import re
from collections.abc import Iterable

from scipy import special

from latticelab.integration import Integrand, RepeatedRuns
from latticelab_dashboard.compute.integrand import family_of
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments.phrases import NARROW_FEATURE, with_margin

# An estimate misses the integral by more than this many error bars less than once in 400 times.
FAR_IN_ERROR_BARS = 2.0


def _is_rounded(typed: str, value: float, margin: float) -> bool:
    """Return whether `typed` is a decimal number that results from rounding `value`."""
    if not (digits := re.fullmatch(r"[-+]?\d*\.(\d+)", typed)):
        return False
    unit = 10.0 ** -len(digits[1])
    # An integral such as 0.125 is halfway between two roundings, and its estimate can fall on either side.
    return abs(float(typed) - value) <= unit / 2 + min(margin, unit / 100)


def likely_cause(settings: Settings, value: float, margin: float) -> str:
    """Say why a typed integral may lie far outside the error bar around `value`."""
    if _is_rounded(settings.exact, value, margin):
        return "The given value seems to be rounded, so enter more digits."
    return (
        "The given value may belong to another function or dimension. If the value is correct, then all runs miss "
        f"{NARROW_FEATURE}."
    )


def objection(methods: Iterable[RepeatedRuns], integrand: Integrand, settings: Settings) -> str:
    """Return a warning if the random runs contradict a typed integral, and otherwise "".

    The method with the smallest error bar decides. A method whose runs all gave 0 is used only if there is no other.
    """
    if family_of(settings) or (exact := integrand.exact) is None:
        return ""
    found = []
    for _, (means, floor) in methods:
        mean, runs = float((means / len(means)).sum()), len(means)
        spread = math.hypot(*(means - mean)) / math.sqrt(runs * (runs - 1))
        found.append((not means.any(), float(special.stdtrit(runs - 1, 0.975) * spread + floor), mean))
    _, margin, mean = min(found)
    # The smallest of several error bars tends to be too small, so the threshold is twice that for a single estimate.
    if abs(mean - exact) <= 2 * FAR_IN_ERROR_BARS * margin:
        return ""
    finding = f"The most precise random runs give {with_margin(mean, margin)}, which is far from the given integral."
    return f"{finding} {likely_cause(settings, mean, margin)}"
