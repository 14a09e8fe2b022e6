"""The words of Theorem 1's diagram."""

from latticelab.lemmas import EQUIVALENT, GALLERY, STRICT
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.plots import Caption


def witness(key: str, alpha: int) -> str:
    return GALLERY[key].label.replace("B_α", wording.indexed("B", alpha))


def diagram(alpha: int) -> Caption:
    note = (
        f"At α = {alpha}, f lies in the spaces marked ✓. {STRICT} points to a strictly larger space, and the function "
        f"in red is in that one only; {EQUIVALENT} joins equal sets with equivalent norms."
    )
    if alpha > 1:
        note += " The Bernoulli polynomial B₂ is in the Sobolev space but not in Korobov + cosine: the two differ."
    return Caption(
        note,
        r"\mathcal{H}_1\hookrightarrow\mathcal{H}_2:\quad"
        r"\Vert f\Vert_2\le C\Vert f\Vert_1\text{ for all }f\in\mathcal{H}_1",
    )
