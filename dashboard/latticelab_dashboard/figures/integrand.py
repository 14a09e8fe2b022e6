"""The integrand that the settings choose, and the problem in its dimension."""

from dataclasses import replace

from latticelab.files import parse_number
from latticelab.integration import INTEGRANDS, Family, Integrand, Parameters, as_integrand, from_gallery
from latticelab.weights import power_weights
from latticelab_dashboard.settings.problem import MAX_S, Conflict, Problem, describe
from latticelab_dashboard.settings.snapshot import Settings


def family_of(settings: Settings) -> Family | None:
    """None for a typed formula or a Python function."""
    return None if callable(settings.integrand) else INTEGRANDS.get(settings.integrand)


def integrand_of(problem: Problem, settings: Settings) -> Integrand:
    if family_of(settings):
        return from_gallery(str(settings.integrand), Parameters(problem.s, settings.c1, settings.c2, settings.decay))
    f = settings.integrand if callable(settings.integrand) else settings.formula
    return as_integrand(f, problem.s, parse_number(settings.exact) if settings.exact else None)


def integrand_controls(settings: Settings) -> tuple[str, ...]:
    if family := family_of(settings):
        return ("integrand", *family.parameters)
    return ("integrand", "exact") if callable(settings.integrand) else ("integrand", "formula", "exact")


def in_its_dimension(problem: Problem, settings: Settings) -> tuple[Integrand, Problem]:
    """Some integrands have their own s. A vector too short for it gives way to CBC's, and typed weights to j⁻²."""
    integrand = integrand_of(problem, settings)
    if (s := integrand.s) <= problem.s:
        return integrand, replace(problem, s=s, given=problem.given and problem.given.restrict(s=s))
    if s > MAX_S:
        raise ValueError(f"The formula uses x{s}, but this view goes up to s = {MAX_S}.")
    try:
        return integrand, describe(settings.values() | {"s": s, "source": problem.search})
    except Conflict:
        return integrand, replace(problem, s=s, weights=power_weights(s), source=problem.search, given=None)
