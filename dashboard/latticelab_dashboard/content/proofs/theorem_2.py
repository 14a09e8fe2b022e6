"""The proof of Theorem 2."""

from latticelab import Lattice, ProductWeights, korobov_bound, middle_bound, worst_case_error
from latticelab_dashboard.content.proofs.proof import Argument, Line, proof
from latticelab_dashboard.content.tabs.captions import statements
from latticelab_dashboard.figures.palette import RULE_LOOKS
from latticelab_dashboard.figures.plots import Caption, Plot, Series, unit_axis

WEIGHTS = ProductWeights([1, 1])


def _ledger(lattice: Lattice) -> list[Line]:
    return [
        Line("", "e²", worst_case_error(lattice, WEIGHTS) ** 2, "from the kernel", 1),
        Line("≤", "middle bound", middle_bound(lattice, WEIGHTS) ** 2, "set by set", 1),
        Line("≤", "Korobov error⁴", korobov_bound(lattice, WEIGHTS) ** 2, "from its kernel", 2),
    ]


def _points(lattice: Lattice, rule: str) -> Plot:
    x, y = lattice.points(rule).T
    layers = [Series("points", x, y, RULE_LOOKS[rule].dots())]
    return Plot(unit_axis("x₁"), unit_axis("x₂"), layers, square=True, caption=Caption(f"The {rule} rule’s points."))


def rank_one(lattice: Lattice) -> Argument:
    claim, reason = "The error is at most the middle bound.", ["Lemma 3 bounds each term of its series."]
    return Argument(claim, r"c^\phi(k,\ell)\le58/(3k^2\ell^2)", reason, _points(lattice, "tent"), _ledger(lattice)[:2])


def jensen(lattice: Lattice) -> Argument:
    claim, reason = "That is at most a Korobov error.", ["A sum of squares is at most the square of the sum."]
    return Argument(claim, r"\sum a_u^2\le(\sum a_u)^2", reason, _points(lattice, "plain"), _ledger(lattice))


PROOF = proof(
    key="proof-theorem-2",
    label="Theorem 2",
    question="Why does folding give N⁻²?",
    statement=statements.THEOREM_2,
    steps={"Rank one": rank_one, "Jensen": jensen},
    examples={"13": Lattice(13, [1, 8]), "34": Lattice(34, [1, 21])},
    example_control="Points N",
    lab=lambda lattice: {"view": "others", "check": "theorem-2", "n": lattice.n, "s": 2},
)
