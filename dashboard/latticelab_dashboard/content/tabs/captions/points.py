"""The words of the Points tab."""

from latticelab.geometry import Vector
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.plots import Caption

NO_SCORES = "The weights up to this component are 0, so every candidate scores 0: give one of them a weight."


def plain(n: int, fold: float) -> Caption:
    note = f"Take {n:,} steps of z/N from the origin, wrapping round at the edges (mod 1). "
    note += "The plain rule is a function’s mean over these points."
    if fold:
        note = f"The {n:,} lattice points, folded {fold:.0%} of the way to the tent rule."
    return Caption(note, r"x_n=nz/N\ \ \mathrm{mod}\ 1,\quad 0\le n<N")


def tent(distinct: int) -> Caption:
    note = "The tent map φ folds each coordinate in half and stretches it back, "
    return Caption(note + f"so x and 1 − x land together. That leaves {distinct:,} points.", r"\phi(x)=1-|2x-1|")


def symmetrized(s: int, distinct: int) -> Caption:
    note = f"Every coordinate is mirrored or not, in 2{wording.raised(s)} ways. "
    note += f"That gives the symmetrized rule {wording.count(distinct)} different points"
    note += f" in {s} dimensions; seen in two, many coincide." if s > 2 else "."
    return Caption(note, r"x_j\to x_j\ \text{ or }\ 1-x_j")


def dual(index: int) -> Caption:
    return Caption(
        f"Each dot is a frequency that fools the rule. Only 0 lies inside the hyperbolic cross of size {index}; "
        "the larger that is, the better the lattice.",
        r"\text{cross: }\max(1,|k_i|)\cdot\max(1,|k_j|)=" + str(index),
        "Click a dot to see its wave.",
    )


def wave(k: Vector, is_thinned: bool, is_corner: bool) -> Caption:
    note = f"The wave k = {wording.vector(k)} has integral 0, but the plain rule meets only its crests and answers 1."
    note += " The points overlap, and are thinned." * is_thinned
    note += " Only a corner is shown, to keep the crests apart." * is_corner
    return Caption(note, r"\cos(2\pi k\cdot x)")


def landscape(j: int, best: float, worst: float, candidates: int, shown: int, smoothness: float) -> Caption:
    note = f"CBC keeps the earlier components, scores each {wording.indexed('z', j)} prime to N, and takes the lowest. "
    if best == worst:
        note += "Here they all tie, so it takes the first. "
    elif best > 1e-300 * worst:
        note += f"The worst scores {wording.number(worst / best)} times the best. "
    note += f"Of {candidates:,}, only the best and worst of each run are drawn. " * (shown < candidates)
    return Caption(
        note + "N − z would score the same.",
        rf"\text{{criterion}}=\sum_{{\text{{dual }}k\ne0}}\text{{weight}}(k)"
        rf"\prod_{{k_j\ne0}}|k_j|^{{-{2 * smoothness:g}}}",
        "Click one to use it.",
    )


def step(j: int, component: int) -> Caption:
    note = f"What {wording.indexed('z', j)} = {component} gives. A poor choice puts the points on a few lines."
    return Caption(note, r"(nz_1/N,\ nz_j/N)\ \ \mathrm{mod}\ 1")
