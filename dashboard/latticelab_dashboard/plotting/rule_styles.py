"""How the dashboard draws and describes each cubature rule.

`latticelab.rules.RULES` holds the mathematical facts about a rule. This module holds its colour, its names and the
sentences that captions use, so that no figure has to compare rule names. See "Add a rule" in docs/architecture.md.
"""

from typing import NamedTuple

from latticelab.rules import RULES


class SeriesFormulas(NamedTuple):
    """The TeX for the cosine series of a rule's transformed kernel."""

    expansion: str  # the kernel as a series
    integral: str  # a coefficient as an integral of the kernel
    bound: str  # the bound on the coefficients that the rule's theorem uses


class RuleStyle(NamedTuple):
    """The appearance of one rule, and the words for it.

    Attributes
    ----------
    colour, marker, marker_size
        The style of the rule's points and curves. The colours are from Okabe and Ito's palette for colour-blind
        readers. Figures read these fields through `palette.RULE_LOOKS`.
    full_name
        The name in a sentence, after "the". A short label uses the rule's key instead.
    point_set, point_set_formula
        The paper's symbol for the rule's points, as text and in TeX.
    points_title
        The words before `point_set` in the title of a figure of the points. More than 17 letters need a second line.
    construction, construction_formula
        A sentence or two on how the rule obtains its points, and the same in TeX.
    transformation
        The name of the rule's transformation, as it reads in "after …". It is empty if there is none.
    rate_limit_cause
        Why the rate stops at `Rule.rate_limit` in some spaces, as a clause that follows "because".
    series
        The formulas for `Rule.series`, if the rule has one.
    """

    colour: str
    marker: str
    marker_size: float
    full_name: str
    point_set: str
    point_set_formula: str
    points_title: str
    construction: str
    construction_formula: str
    transformation: str
    rate_limit_cause: str
    series: SeriesFormulas | None = None


_COSINES = r"\cos(2\pi kx)\cos(2\pi\ell y)"

RULE_STYLES = {
    "plain": RuleStyle(
        colour="#E69F00",
        marker="circle",
        marker_size=8,
        full_name="plain rule",
        point_set="P",
        point_set_formula="P",
        points_title="Lattice",
        construction="The lattice consists of the multiples of the vector z/N, with each coordinate taken modulo 1.",
        construction_formula=r"x_n=nz/N\ \ \mathrm{mod}\ 1,\quad 0\le n<N",
        transformation="",
        rate_limit_cause="the functions in this space need not be periodic",
    ),
    "tent": RuleStyle(
        colour="#2B8AD1",
        marker="inverted_triangle",
        marker_size=9,
        full_name="tent-transformed rule",
        point_set="P^φ",
        point_set_formula=r"P^\phi",
        points_title="Tent-transformed",
        construction="The tent transformation φ is applied to each coordinate. It maps x and 1 − x to the same value.",
        construction_formula=r"\phi(x)=1-|2x-1|",
        transformation="the tent transformation",
        rate_limit_cause="the tent transformation can give a smooth function a kink",
        series=SeriesFormulas(
            expansion=rf"K(\phi(x),\phi(y))-1=\pi^{{-4}}\sum c^\phi(k,\ell){_COSINES}",
            integral=rf"c^\phi=4\pi^4\iint(K(\phi(x),\phi(y))-1){_COSINES}\,dx\,dy",
            bound=r"c^\phi(k,\ell)\le58/(3k^2\ell^2)\quad(\alpha=2)",
        ),
    ),
    "symmetrized": RuleStyle(
        colour="#009E73",
        marker="square",
        marker_size=7,
        full_name="symmetrized rule",
        point_set="P^sym",
        point_set_formula=r"P^{\mathrm{sym}}",
        points_title="Symmetrized",
        construction="Symmetrization adds all reflections of each lattice point: any coordinate x may become 1 − x.",
        construction_formula=r"x_j\mapsto x_j\ \text{ or }\ 1-x_j",
        transformation="symmetrization",
        rate_limit_cause="a function in this space can have different first derivatives at 0 and 1",
        series=SeriesFormulas(
            expansion=rf"\mathrm{{sym}}[K]-1=(2\pi)^{{-2\alpha}}\sum c^{{\mathrm{{sym}}}}(k,\ell){_COSINES}",
            integral=rf"c^{{\mathrm{{sym}}}}=4(2\pi)^{{2\alpha}}\iint(\mathrm{{sym}}[K]-1){_COSINES}\,dx\,dy",
            bound=r"c^{\mathrm{sym}}(k,\ell)\le6/(k\ell)^\alpha",
        ),
    ),
}

if _missing := [name for name in RULES if name not in RULE_STYLES]:
    raise LookupError(f"The rule {_missing[0]!r} has no style: add one to RULE_STYLES in {__name__}.")


def series_formulas(rule: str) -> SeriesFormulas:
    """Return the formulas for a rule's cosine series, or raise LookupError if its style has none."""
    if formulas := RULE_STYLES[rule].series:
        return formulas
    raise LookupError(f"The rule {rule!r} has no formulas for a cosine series: add them to RULE_STYLES in {__name__}.")
