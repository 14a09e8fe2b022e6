"""The exercises, from easy to hard. docs/course.md lists them."""

from latticelab_dashboard.content.exercises import errors, integrals, lattices, polynomials, weighting
from latticelab_dashboard.content.exercises.exercise import Exercise

_IN_ORDER = (
    lattices.VECTOR,
    errors.TWO_POINTS,
    weighting.DECAY,
    errors.ON_A_BUDGET,
    lattices.WAVE,
    integrals.ERROR_BAR,
    polynomials.NO_KINK,
    polynomials.BETWEEN_SPACES,
    integrals.PLAIN_WINS,
    weighting.LAST_PAIR,
    polynomials.TWO_RATES,
)
EXERCISES: dict[str, Exercise] = {exercise.key: exercise for exercise in _IN_ORDER}
