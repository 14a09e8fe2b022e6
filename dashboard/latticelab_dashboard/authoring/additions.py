"""A catalogue with an author's own pieces beside the built-in ones."""

import re
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from latticelab.support import one_of, shown
from latticelab_dashboard.authoring.shapes import checked_lesson, require_plot
from latticelab_dashboard.content.catalogue import BUILT_IN, Catalogue
from latticelab_dashboard.content.course.chapter import Chapter
from latticelab_dashboard.content.exercises.exercise import Exercise
from latticelab_dashboard.content.lesson import Group, Lesson
from latticelab_dashboard.content.scenes import Scene
from latticelab_dashboard.display import lesson
from latticelab_dashboard.display.rendering import render
from latticelab_dashboard.figures.allowance import LIVE_SECONDS, OverBudget, limited
from latticelab_dashboard.figures.layout import Figure, Tab, View
from latticelab_dashboard.figures.plots import Description, Plot
from latticelab_dashboard.settings.declarations import DEFAULTS, FIGURE_KEYS, SETTINGS, Parameters
from latticelab_dashboard.settings.implications import afresh
from latticelab_dashboard.settings.problem import Problem, describe
from latticelab_dashboard.settings.snapshot import Settings, Snapshot, take

Piece = Figure | Chapter | Exercise | Scene
# The keys of the group under Learn, and of the tab, in which added lessons and figures stand.
LESSONS, FIGURES = "added-lessons", "added-figures"


def _as_description(outcome: Any) -> Description:
    if "holoviews" in sys.modules and isinstance(outcome, sys.modules["holoviews"].core.Dimensioned):
        from latticelab_dashboard.authoring.from_holoviews import plot_from  # HoloViews takes a second to import

        outcome = plot_from(outcome)
    if not isinstance(outcome, Description):
        raise ValueError(f"A figure must return a Plot or HoloViews elements, not {type(outcome).__name__}.")
    if isinstance(outcome, Plot):
        require_plot(outcome)
    return outcome


def _accepting_holoviews(figure: Figure) -> Figure:
    if not callable(figure.draw):
        raise ValueError(f"A Figure takes the function that draws it, and not a {type(figure.draw).__name__}.")

    def draw(problem: Problem, settings: Settings) -> Iterator[Description]:
        if "holoviews" in sys.modules and not sys.modules["holoviews"].Store.loaded_backends():
            import holoviews.plotting.bokeh  # noqa: F401  (`.opts` needs a backend)
        outcome = figure.draw(problem, settings)
        return map(_as_description, outcome if isinstance(outcome, Iterator) else [outcome])

    return figure._replace(draw=draw)


def _keys(piece: Figure | Lesson) -> list[str]:
    return [piece.key, f"{piece.key}-view"] if isinstance(piece, Figure) else [piece.key, piece.figure.key]


def _require_free_keys(piece: Piece, catalogue: Catalogue) -> None:
    if isinstance(piece, Scene):
        if piece.title in catalogue.scenes:
            raise ValueError(f"The title {piece.title!r} is another scene's: choose a new one.")
        return
    taken = {*catalogue.parts, LESSONS, FIGURES}
    for key in _keys(piece):
        if not isinstance(key, str) or not re.fullmatch("[a-z0-9-]+", key):
            raise ValueError(f"The key {shown(key)} cannot stand in a link: use small letters, digits and hyphens.")
        if key in taken:
            raise ValueError(f"The key {key!r} is taken by another tab, view, lesson or figure: choose a new one.")
        taken.add(key)


def with_piece(catalogue: Catalogue, piece: Piece) -> Catalogue:
    """Return a new catalogue, and leave the given one as it is."""
    piece = checked_lesson(piece) if isinstance(piece, Lesson) else piece
    _require_free_keys(piece, catalogue)
    groups, tabs, scenes = dict(catalogue.groups), {tab.key: tab for tab in catalogue.lab}, dict(catalogue.scenes)
    if isinstance(piece, Scene):
        scenes[piece.title] = piece
    elif isinstance(piece, Figure):
        view = View(f"{piece.key}-view", piece.title, [_accepting_holoviews(piece)])
        tabs[FIGURES] = Tab(FIGURES, "More", [*(tabs[FIGURES].views if FIGURES in tabs else ()), view])
    else:
        earlier = groups[LESSONS].lessons if LESSONS in groups else ()
        added = replace(piece, figure=_accepting_holoviews(piece.figure))
        groups[LESSONS] = Group(LESSONS, "More", [*earlier, added], is_numbered=False)
    return Catalogue(list(groups.values()), list(tabs.values()), scenes)


def _draw(figure: Figure, lab: Snapshot, needs_plot: bool = False) -> None:
    try:
        with limited(LIVE_SECONDS):
            rendering = render(figure, figure.inputs(lab))
    except OverBudget:
        return  # the page offers it behind Compute
    if needs_plot and not isinstance(rendering.description, Plot):
        raise ValueError("A lesson's figure must be a plot.")


def _require_lab(settings: Any, catalogue: Catalogue) -> None:
    describe(afresh(catalogue.outline.cleaned(settings), DEFAULTS))


def _try_chapter(chapter: Chapter, catalogue: Catalogue) -> None:
    most = Parameters.param["stop"].limits[1]
    if not 1 <= chapter.start <= len(chapter.stops) <= most:
        raise ValueError(f"A chapter has 1 to {most} stops, and `start` counts among them from 1.")
    if not any(answer.is_right for answer in chapter.answers):
        raise ValueError("None of the chapter's answers is right.")
    for stop in range(1, len(chapter.stops) + 1):
        _draw(catalogue.figures[chapter.figure.key], take(DEFAULTS | {"stop": stop})[0], needs_plot=True)
        _require_lab(chapter.in_lab(DEFAULTS | {"stop": stop}), catalogue)


def _try_exercise(exercise: Exercise, catalogue: Catalogue) -> None:
    for control in exercise.controls:
        setting = SETTINGS[one_of("A control's key", control.key, FIGURE_KEYS)]
        for option in control.options:
            setting.clean(control.label, option)
    _draw(catalogue.figures[exercise.figure.key], take(DEFAULTS)[0], needs_plot=True)
    _require_lab(exercise.in_lab(DEFAULTS), catalogue)


def try_out(piece: Piece, catalogue: Catalogue) -> None:
    """Show a piece of the catalogue once in each way that its author has fixed, so that a mistake is raised now."""
    if isinstance(piece, Scene):
        _require_lab(piece.settings, catalogue)
    elif isinstance(piece, Figure):
        _draw(catalogue.figures[piece.key], take(DEFAULTS)[0])
    else:
        added = catalogue.lessons[piece.key]
        lesson.lesson(added, DEFAULTS, "")
        if isinstance(added, Chapter):
            _try_chapter(added, catalogue)
        if isinstance(added, Exercise):
            _try_exercise(added, catalogue)


def catalogue_of(pieces: Sequence[Piece], catalogue: Catalogue = BUILT_IN) -> Catalogue:
    """Add pieces from Python. A lone figure is not tried, as it may be meant for other settings than the defaults."""
    for piece in pieces:
        catalogue = with_piece(catalogue, piece)
        if not isinstance(piece, Figure):
            try_out(piece, catalogue)
    return catalogue
