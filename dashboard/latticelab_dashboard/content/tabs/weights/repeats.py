"""Weights so large that CBC repeats components, and the scaling that stops it."""

from bisect import bisect_left

from latticelab_dashboard.figures import results, wording
from latticelab_dashboard.figures.plots import Action
from latticelab_dashboard.settings.problem import Problem, describe
from latticelab_dashboard.settings.reshaping import scaled
from latticelab_dashboard.settings.snapshot import Settings

DIVISORS = (
    *(step * 10**power for power in range(6) for step in (2, 5, 10)),
    *(10**power for power in range(8, 201, 4)),
)
# The search tries these first, as the far ones can take a weight out of float64's range.
NEAR = 18


def distinct_components(problem: Problem) -> int:
    return len(set(results.lattice_of(problem).z))


def scaling_offer(problem: Problem, settings: Settings) -> Action | None:
    """Find a round divisor at which no component repeats, while some do at the one before it."""
    values = settings.values()

    def is_enough(divisor: int) -> bool | None:
        """Return None where the scaled weights cannot be written."""
        try:
            return distinct_components(describe(values | scaled(values, 1 / divisor))) == problem.s
        except ValueError:
            return None

    if problem.s > problem.n // 2:
        return None
    for divisors in (DIVISORS[:NEAR], DIVISORS[NEAR:]):
        index = bisect_left(divisors, True, key=lambda divisor: is_enough(divisor) is not False)
        if index < len(divisors) and is_enough(divisor := divisors[index]):
            amount = f"{divisor:,}" if divisor <= 10**6 else "10" + wording.raised(len(str(divisor)) - 1)
            label = (
                f"Divide by {amount} for each coordinate"
                if settings.profile == "general"
                else f"Divide each γⱼ by {amount}"
            )
            return Action(label, scaled(values, 1 / divisor))
    return None
