"""The words of the Convergence tab."""

from latticelab.error import Criterion, expected_rate
from latticelab_dashboard.content.tabs.captions import statements
from latticelab_dashboard.content.tabs.captions.summary import low_orders
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.enclosure import Lower, Upper
from latticelab_dashboard.figures.layout import Statement
from latticelab_dashboard.figures.plots import Action, Caption
from latticelab_dashboard.settings.problem import MAX_N, Problem
from latticelab_dashboard.settings.snapshot import Settings

LAST_REACH = MAX_N.bit_length() - 1
# A fitted slope this near its rate needs no excuse.
NEAR = 0.1
COROLLARY = "corollary, best λ"  # the series' name, as downloads have it
LABELS = {COROLLARY: "CBC’s guarantee"}
_THEOREM = (
    "{} puts the error under the middle bound, a sum over the dual lattice for each set u of coordinates, "
    "and that under the Korobov bound; for small s those two nearly meet."
)


def statement(settings: Settings) -> Statement:
    return {"tent": statements.THEOREM_2, "symmetrized": statements.THEOREM_3}.get(settings.rule, statements.WORST_CASE)


def further(problem: Problem, settings: Settings, is_embedded: bool) -> list[Action]:
    """Two coordinates need no double sum, so their curves go on to where the logarithms matter less."""
    if settings.reach == LAST_REACH or is_embedded:
        return []
    label = f"on to N = 2{wording.raised(LAST_REACH)}"
    if problem.s <= 2:
        return [Action(f"Go {label}", {"reach": LAST_REACH})]
    return [Action(f"Set s = 2 and go {label}", {"s": 2, "reach": LAST_REACH})]


def _signed(value: float) -> str:
    return f"{value:g}".replace("-", "−")


def _vectors(problem: Problem, is_embedded: bool) -> str:
    if problem.source == "fibonacci":
        return "Fibonacci lattices"
    if is_embedded:
        return "the typed vector modulo each N"
    if problem.source == "shift-averaged":
        return "CBC’s vectors for the shift-averaged error"
    return "CBC’s vectors" + ", as the given one belongs to a single N" * bool(problem.given)


def _slope_explained(problem: Problem, slope: float | None, is_embedded: bool) -> str:
    """Why the current rule's curve is not as steep as its rate, or as α."""
    rate, rule = expected_rate(problem.rule, problem.space, problem.alpha), f"The {problem.rule} rule"
    if slope is not None and slope > NEAR - rate:
        gap = f"{rule}’s {wording.slope(slope)} falls short of {_signed(-rate)}"
        if is_embedded:
            return f"{gap}, which holds only for a vector chosen well for each N, and up to powers of log N."
        if slope > -rate / 2:
            return f"{gap}: N is still small for these weights, so the powers of log N that go with the rate prevail."
        return f"{gap}, as that rate holds only up to powers of log N, which grow with s and fade slowly."
    if slope is not None and slope < -NEAR - rate:
        return f"{rule} beats its dotted rate here: that is what it can count on for large N, not a limit."
    if rate < problem.alpha:
        cause = {
            "plain": "these functions do not meet up at the cube’s faces",
            "tent": "the fold leaves a kink",
            "symmetrized": "mirroring does not match up the higher derivatives at the faces",
        }
        return f"{rule} stays at {_signed(-rate)} however large α is, because {cause[problem.rule]}."
    return ""


def _enclosed(lowers: list[Lower], uppers: list[Upper], s: int) -> str:
    """For the stretch past the last exact error."""
    below = f"above that of {low_orders(min(lowers), s)}" if lowers else ""
    above = f"below the {' or '.join(sorted({upper.name for upper in uppers}, reverse=True))}" if uppers else ""
    return f"At hollow dots the error is only known to lie {' and '.join(filter(None, (below, above)))}."


def rules(
    problem: Problem,
    settings: Settings,
    slope: float | None,
    is_embedded: bool,
    lowers: list[Lower],
    uppers: list[Upper],
) -> Caption:
    setting = f"{wording.the_space(problem.space)} at α = {problem.alpha:g}, s = {problem.s}"
    sentences = [f"Each rule’s points P, judged by the kernel K of {setting}, with {_vectors(problem, is_embedded)}."]
    sentences.append(_slope_explained(problem, slope, is_embedded))
    if lowers or uppers:
        sentences.append(_enclosed(lowers, uppers, problem.s))
    elif settings.axis == "evaluations":
        sentences.append(f"M is about 2{wording.raised(problem.s - 1)}·N after symmetrizing, and N/2 after folding.")
    elif problem.s > 1:
        sentences.append(f"Symmetrizing takes about {wording.count(2 ** (problem.s - 1))} times the evaluations.")
    return Caption(" ".join(filter(None, sentences)), r"e^2=|P|^{-2}\sum_{x,y\in P}K(x,y)-1")


def _chain(problem: Problem, criterion: Criterion | None, has_corollary: bool) -> Caption:
    if not criterion:
        note = f"No theorem bounds the {problem.rule} rule in {wording.the_space(problem.space)} "
        return Caption(
            note + f"at α = {problem.alpha:g}, so this is the exact error alone.",
            r"e=\sup_{\Vert f\Vert\le1}|Q(f)-I(f)|",
        )
    note, formula = (
        "This Korobov bound is known from earlier work, outside the paper’s theorems.",
        r"e\le e_{\mathrm{Korobov}}",
    )
    if criterion.theorem:
        note, primes = _THEOREM.format(criterion.theorem), "'" if problem.rule == "tent" else "''"
        inner = rf"\sum_{{k\in P^{{\perp,u}}}}\prod_jk_j^{{-{2 * criterion.alpha:g}}}"
        formula = (
            rf"e\le\left(\sum_u\gamma{primes}_u\left({inner}\right)^2\right)^{{1/2}}\le e_{{\mathrm{{Korobov}}}}^2"
        )
    if has_corollary:
        note += " CBC’s guarantee holds before it has run, and nears the full rate only as N grows huge."
    else:
        note += " CBC’s guarantee needs prime N and vectors built by CBC for this very bound."
    return Caption(note, formula)


def bounds(problem: Problem, criterion: Criterion | None, has_corollary: bool, lower: Lower | None) -> Caption:
    note, formula, _ = _chain(problem, criterion, has_corollary)
    return Caption(f"{note} {_enclosed([lower], [], problem.s)}" if lower else note, formula)
