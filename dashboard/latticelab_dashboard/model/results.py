"""The core's results for a problem, kept for all visitors."""

from dataclasses import replace

from latticelab import bounds
from latticelab.cache import cached
from latticelab.criteria import Criterion, bounding_criterion, cbc_criterion
from latticelab.error import worst_case_error
from latticelab.lattice import Lattice, fibonacci_lattice
from latticelab.search.construction import kept_cbc
from latticelab.sizes import is_prime
from latticelab.weights import Weights
from latticelab_dashboard.model.problem import Problem

error = cached(worst_case_error)
korobov_bound = cached(bounds.korobov_bound)
middle_bound = cached(bounds.middle_bound)
corollary_bound = cached(bounds.corollary_bound)


def lattice_of(p: Problem) -> Lattice:
    return p.given or kept_cbc(p.n, p.s, p.weights, p.rule, p.alpha)


def arguments(p: Problem) -> tuple[Lattice, Weights, str, str, float]:
    """As the error and its bounds take them."""
    return lattice_of(p), p.weights, p.rule, p.space, p.alpha


def error_of(p: Problem) -> float:
    return error(*arguments(p))


def criterion_of(p: Problem) -> Criterion | None:
    return bounding_criterion(p.rule, p.space, p.alpha)


def has_corollary(p: Problem) -> bool:
    """Whether CBC minimised the very criterion that bounds this error, at a prime N."""
    return p.given is None and is_prime(p.n) and criterion_of(p) == cbc_criterion(p.rule, p.alpha)


def resized(p: Problem, n: int) -> Problem:
    """The same problem at another size. A vector that belongs to one N gives way to CBC's."""
    if p.source == "fibonacci":
        return replace(p, n=n, given=fibonacci_lattice(n).restrict(s=p.s))
    return replace(p, n=n, source="cbc", given=None)
