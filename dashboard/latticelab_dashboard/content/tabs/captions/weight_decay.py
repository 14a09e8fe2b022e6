"""The words of the views on how fast weights decay."""

import numpy as np

from latticelab.error import Criterion
from latticelab.support import Floats
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.plots import Caption
from latticelab_dashboard.settings.problem import Problem


def errors(problem: Problem, is_geometric: bool) -> Caption:
    note = f"The {problem.rule} rule with CBC’s vectors at N = {problem.n}, for three decays of the weights. "
    note += "Where a curve is flat, further coordinates cost nothing."
    return Caption(note, r"\gamma_j=c\,q^j" if is_geometric else r"\gamma_j=c\,j^{-p}")


def no_bound(problem: Problem) -> str:
    return (
        f"No theorem bounds the {problem.rule} rule in {wording.the_space(problem.space)} at α = {problem.alpha:g}; "
        "the exact error stands beside."
    )


def bounds(criterion: Criterion) -> Caption:
    source = f"{criterion.theorem}’s bound" if criterion.theorem else "This bound, from outside the paper’s theorems,"
    note = f"{source} levels off exactly if the sum here is finite. "
    note += "An unbounded one may grow too slowly to see by s = 100"
    note += ", and the error itself may still level off." if criterion.squared else "."
    return Caption(note, r"\sum_j\sqrt{\gamma_j}<\infty" if criterion.squared else r"\sum_j\gamma_j<\infty")


def cost(s: int, evaluations: int) -> Caption:
    note = f"No weights help here: at s = {s} symmetrization needs {wording.count(evaluations)} evaluations."
    return Caption(note, r"|P^{\mathrm{sym}}|\approx2^{s-1}N")


def guesses(ratios: Floats, c: float, s: int) -> Caption:
    """The rows are the true rates from 0, and the columns the guessed ones. A row of zeros is still to come."""
    formula = r"\text{error with the guess's }z\ /\ \text{error with the right }z"
    if not ratios.all():
        return Caption("Each cell builds z for the guessed decay, and tries it under the true one.", formula)
    true, guessed = np.unravel_index(ratios.argmax(), ratios.shape)
    note = "Here no guess costs as much as 1% more than the right one."
    if ratios.max() >= 1.01:
        note = f"With weights {f'{c:g}·' if c != 1 else ''}j⁻ᵖ and s = {s}, the dearest mistake is to build z for "
        note += f"p = {guessed} when it is {true}: {wording.number(ratios.max())} times the error."
    if (ratios < 0.9995).any():
        note += " Under 1, a wrong guess was lucky: CBC is greedy, and need not find the best z."
    return Caption(note, formula)
