"""Theorem 1 as a diagram, with the spaces that hold a chosen function."""

import math

from latticelab import lemmas
from latticelab.support import cached
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure, View, all_but, whole_alpha
from latticelab_dashboard.figures.palette import DARK_INK, HOLDS_FILL, LACKS_FILL, LIGHT_INK, RED
from latticelab_dashboard.figures.plots import Action, Axis, Labels, Plot
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.tabs.captions import lemma_embeddings as captions
from latticelab_dashboard.tabs.captions import statements
from latticelab_dashboard.tabs.lemma_cosine import chosen_function, function_controls

PLACES = {
    "kor": (1, 2),
    "cos": (0, 1),
    "kor+cos": (1, 1),
    "sob-odd-bdry0": (0, 0),
    "sob-odd": (1, 0),
    "sob-odd+alpha": (2, 0),
    "sob": (3, 0),
}

check_embeddings = cached(lemmas.check_embeddings)


def _on_two_lines(name: str) -> str:
    return name.replace(" ", "\n", 1)


def _arrows(alpha: int) -> list[Labels]:
    across, down, witnesses = (list[tuple[float, float, str]]() for _ in range(3))
    for smaller, sign, larger, witness in lemmas.relations(alpha):
        x, y = ((a + b) / 2 for a, b in zip(PLACES[smaller], PLACES[larger], strict=True))
        is_across = y == int(y)
        (across if is_across else down).append((x, y, sign))
        if witness:
            witnesses.append((x + 0.16 * (not is_across), y + 0.26 * is_across, captions.witness(witness, alpha)))
    return [
        Labels.at("across", across, size=2.6),
        Labels.at("down", down, size=2.6, angle=-math.pi / 2),
        Labels.at("witnesses", witnesses, colours=RED.colour, size=1.2),
    ]


def draw_diagram(problem: Problem, settings: Settings) -> Plot:
    alpha = whole_alpha(problem)
    held = lemmas.memberships(chosen_function(problem, settings), alpha)
    spaces = Labels.at(
        "spaces",
        [
            (x, y, ("✓ " if held[space] else "✗ ") + _on_two_lines(wording.space(space)))
            for space, (x, y) in PLACES.items()
        ],
        colours=[LIGHT_INK if held[space] else DARK_INK for space in PLACES],
        fills=[HOLDS_FILL if held[space] else LACKS_FILL for space in PLACES],
        size=1.25,
    )
    witnesses = dict.fromkeys(relation.witness for relation in lemmas.relations(alpha) if relation.witness)
    return Plot(
        Axis("", span=(-0.45, 3.35)),
        Axis("", span=(-0.45, 2.3)),
        [*_arrows(alpha), spaces],
        bare=True,
        caption=captions.diagram(alpha),
        checks=[check_embeddings(alpha)],
        actions=[Action(f"Try {captions.witness(key, alpha)}", {"function": key, "violation": 0}) for key in witnesses],
    )


VIEW = View(
    "embeddings",
    "Theorem 1: spaces",
    (Figure("diagram", "Which spaces hold f", draw_diagram),),
    function_controls,
    ignores=all_but("alpha"),
    statement=statements.THEOREM_1,
)
