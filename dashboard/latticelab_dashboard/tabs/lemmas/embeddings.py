"""The view of Theorem 1: a diagram of the embeddings, in which the spaces that contain a chosen function are marked."""

import math
from collections import defaultdict

from latticelab import lemmas
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Figure, View, all_but, integer_alpha
from latticelab_dashboard.plotting.palette import DARK_INK, HOLDS_FILL, LACKS_FILL, LIGHT_INK, RED
from latticelab_dashboard.plotting.plots import Action, Axis, Caption, Labels, Plot
from latticelab_dashboard.settings.declarations import SPACE_NAMES_IN_FRAMES
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.lemmas.checks import inputs_for, run_check
from latticelab_dashboard.tabs.lemmas.cosine import chosen_function, function_controls, read_function

PlacedText = tuple[float, float, str]

# The position of each space in the diagram. A phone has room for three columns.
PLACES = {
    "kor": (1, 2),
    "cos": (0, 1),
    "kor+cos": (1, 1),
    "sob-odd-bdry0": (0, 0),
    "sob-odd": (1, 0),
    "sob-odd+alpha": (2, 0),
    "sob": (2, 1),
}


def _on_two_lines(name: str) -> str:
    return name.replace(" ", "\n", 1)


def _function_name(key: str, alpha: int) -> str:
    return lemmas.EXAMPLE_FUNCTIONS[key].label.replace("B_α", wording.with_subscript("B", alpha))


def _arrows(alpha: int) -> list[Labels]:
    """Return the signs between the spaces, and beside each strict embedding a function of the larger space only."""
    signs, witnesses = defaultdict[float, list[PlacedText]](list), list[PlacedText]()
    for smaller, sign, larger, witness in lemmas.embedding_relations(alpha):
        (x0, y0), (x1, y1) = PLACES[smaller], PLACES[larger]
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        signs[math.atan2(y1 - y0, x1 - x0)].append((x, y, sign))
        if witness:
            witnesses.append((x + 0.27 * abs(y1 - y0), y + 0.28 * (x1 - x0), _function_name(witness, alpha)))
    turned = [Labels.at(f"signs {index}", at, size=2, angle=angle) for index, (angle, at) in enumerate(signs.items())]
    return [*turned, Labels.at("witnesses", witnesses, colours=RED.colour)]


def draw_diagram(problem: Problem, settings: Settings) -> Plot:
    """Draw the seven spaces and their embeddings at the current α, and mark the spaces that contain f."""
    alpha = integer_alpha(problem)
    held = lemmas.memberships(chosen_function(problem, settings), alpha)
    spaces = Labels.at(
        "spaces",
        [
            (x, y, ("✓ " if held[space] else "✗ ") + _on_two_lines(wording.space(space)))
            for space, (x, y) in PLACES.items()
        ],
        colours=[LIGHT_INK if held[space] else DARK_INK for space in PLACES],
        fills=[HOLDS_FILL if held[space] else LACKS_FILL for space in PLACES],
    )
    witnesses = dict.fromkeys(relation.witness for relation in lemmas.embedding_relations(alpha) if relation.witness)
    note = (
        f"The spaces marked ✓ contain the chosen function f. Each arrow {lemmas.STRICT} points to a strictly larger "
        "space. The function written in red beside an arrow lies in the larger space but not in the smaller space. "
        f"Spaces joined by {lemmas.EQUIVALENT} contain the same functions."
    )
    return Plot(
        Axis("", span=(-0.46, 2.38)),
        Axis("", span=(-0.35, 2.25)),
        [*_arrows(alpha), spaces],
        bare=True,
        numbers={
            "space": [SPACE_NAMES_IN_FRAMES[space] for space in PLACES],
            "holds f": [held[space] for space in PLACES],
        },
        caption=Caption(
            note,
            r"\mathcal{H}_1\ \hookrightarrow\ \mathcal{H}_2:\quad"
            r"\Vert f\Vert_2\le C\Vert f\Vert_1\text{ for all }f\in\mathcal{H}_1",
        ),
        checks=[run_check("embeddings", inputs_for("embeddings", problem))],
        actions=[Action(f"Try {_function_name(key, alpha)}", {"function": key, "violation": 0}) for key in witnesses],
    )


VIEW = View(
    "embeddings",
    "Theorem 1: spaces",
    (Figure("diagram", "The spaces that contain f", draw_diagram, reads=(read_function, "alpha")),),
    function_controls,
    ignores=all_but("alpha"),
    statement=statements.THEOREM_1,
)
