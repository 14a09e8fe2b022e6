"""Add an author's own pieces to a catalogue, and try them out.

A piece is a figure, a chapter, an exercise or a scene.

The catalogue lists all tabs, views, lessons, figures and scenes that the dashboard can show. A lesson is a chapter or
an exercise, and a scene is a menu entry with prepared settings. The lab consists of all tabs except Learn. In it, the
user chooses the settings freely.
"""

import itertools
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from latticelab.support import checked_choice, short_repr
from latticelab_dashboard.authoring.validation import check_plot, checked_lesson
from latticelab_dashboard.catalogue import Catalogue
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS, OverBudget, time_limit
from latticelab_dashboard.learn.course.chapter import Chapter
from latticelab_dashboard.learn.exercises.exercise import Exercise
from latticelab_dashboard.learn.lesson import Group, Lesson
from latticelab_dashboard.markup.elements import EMPTY
from latticelab_dashboard.plotting.layout import Figure, LayoutContext, Tab, View
from latticelab_dashboard.plotting.plots import Description, Plot
from latticelab_dashboard.settings.declarations import DEFAULTS, FIGURE_KEYS, SETTINGS, Parameters
from latticelab_dashboard.settings.implications import reset_values
from latticelab_dashboard.settings.problem import Problem, Values, problem_from
from latticelab_dashboard.settings.snapshot import Settings, Snapshot, take_snapshot
from latticelab_dashboard.tabs.scenes import Scene
from latticelab_dashboard.ui.rendering import drafts_of, render

Piece = Figure | Chapter | Exercise | Scene
# The keys of the group under Learn that lists the added lessons, and of the tab that holds the added figures.
ADDED_LESSONS, ADDED_FIGURES = "added-lessons", "added-figures"
# At most this many combinations of an exercise's options are tried, since each one delays the start.
MAX_TRIAL_ANSWERS = 100


def _checked_description(result: Any) -> Description:
    """Return the result of an author's drawing function as a checked description, converting HoloViews elements."""
    if "holoviews" in sys.modules and isinstance(result, sys.modules["holoviews"].core.Dimensioned):
        from latticelab_dashboard.authoring.from_holoviews import plot_from  # HoloViews takes a second to import

        result = plot_from(result)
    if not isinstance(result, Description):
        raise ValueError(f"A figure must return a Plot or HoloViews elements, not {type(result).__name__}.")
    if isinstance(result, Plot):
        check_plot(result)
    return result


def _accepting_holoviews(figure: Figure) -> Figure:
    """Return a copy of the figure whose results are converted from HoloViews where necessary, and checked."""
    if not callable(figure.draw):
        raise ValueError(f"The third argument of Figure must be a function, not a {type(figure.draw).__name__}.")

    def draw(problem: Problem, settings: Settings) -> Iterator[Description]:
        if "holoviews" in sys.modules and not sys.modules["holoviews"].Store.loaded_backends():
            import holoviews.plotting.bokeh  # noqa: F401  (`.opts` needs a backend)
        result = figure.draw(problem, settings)
        return map(_checked_description, result if isinstance(result, Iterator) else [result])

    return figure._replace(draw=draw)


def _check_keys(piece: Piece, catalogue: Catalogue) -> None:
    """Raise ValueError if a key of the piece is malformed or already in use. A scene's key is its title."""
    if isinstance(piece, Scene):
        if piece.title in catalogue.scenes:
            raise ValueError(f"The title {piece.title!r} is already used by another scene: choose a different title.")
        return
    taken = {*catalogue.parts, ADDED_LESSONS, ADDED_FIGURES}
    # A link can refer to the piece itself, and to a figure's view or a lesson's figure.
    for key in (piece.key, f"{piece.key}-view" if isinstance(piece, Figure) else piece.figure.key):
        if not isinstance(key, str) or not re.fullmatch("[a-z0-9-]+", key):
            raise ValueError(
                f"The key {short_repr(key)} is not valid: use only lower-case letters, digits and hyphens."
            )
        if key in taken:
            raise ValueError(
                f"The key {key!r} is taken by another tab, view, lesson or figure: choose a different key."
            )
        taken.add(key)


def with_piece(catalogue: Catalogue, piece: Piece) -> Catalogue:
    """Return a new catalogue that also contains the piece. The given catalogue is not changed."""
    piece = checked_lesson(piece) if isinstance(piece, Lesson) else piece
    _check_keys(piece, catalogue)
    groups, tabs, scenes = dict(catalogue.groups), {tab.key: tab for tab in catalogue.lab}, dict(catalogue.scenes)
    if isinstance(piece, Scene):
        scenes[piece.title] = piece
    elif isinstance(piece, Figure):
        view = View(f"{piece.key}-view", piece.title, [_accepting_holoviews(piece)])
        earlier_views = tabs[ADDED_FIGURES].views if ADDED_FIGURES in tabs else ()
        tabs[ADDED_FIGURES] = Tab(ADDED_FIGURES, "More", [*earlier_views, view])
    else:
        earlier = groups[ADDED_LESSONS].lessons if ADDED_LESSONS in groups else ()
        added = replace(piece, figure=_accepting_holoviews(piece.figure))
        groups[ADDED_LESSONS] = Group(ADDED_LESSONS, "More", [*earlier, added], is_numbered=False)
    return Catalogue(list(groups.values()), list(tabs.values()), scenes)


def _raises_value_error(figure: Figure, snapshot: Snapshot) -> bool:
    try:
        list(drafts_of(figure, snapshot))
    except ValueError:
        return True
    return False


def _try_figure(own: Figure, catalogue: Catalogue, values: Values) -> ValueError | None:
    """Render an added figure for these settings, together with its lesson's text or verdict.

    `own` is the figure as the author wrote it. If its function raises ValueError, that error is returned, because it
    is the documented way to show a message in place of the figure. Every other error is a mistake, and is raised.
    """
    added = catalogue.figures[own.key]
    snapshot = added.snapshot_from(take_snapshot(values)[0])
    with suppress(OverBudget), time_limit(LIVE_SECONDS):  # the page offers a slow figure behind its Compute button
        try:
            rendering = render(added, snapshot)
        except ValueError as error:
            if _raises_value_error(own, snapshot):
                return error
            raise
        if added.story and not isinstance(rendering.description, Plot):
            raise ValueError("The figure of a lesson must return a plot.")
    return None


def _try_positions(own: Figure, catalogue: Catalogue, positions: Iterable[Values]) -> None:
    """Render a lesson at each position of its controls. A figure that shows only messages is a mistake."""
    errors = [_try_figure(own, catalogue, DEFAULTS | dict(position)) for position in positions]
    if errors[0] and all(errors):
        raise errors[0]


def _check_lab_settings(settings: Any, catalogue: Catalogue) -> None:
    """Raise ValueError if the lab cannot be opened with these settings."""
    problem_from(reset_values(catalogue.outline.cleaned(settings), DEFAULTS))


def _try_chapter(chapter: Chapter, own: Figure, catalogue: Catalogue) -> None:
    max_stops = Parameters.param["stop"].limits[1]
    if not 1 <= len(chapter.stops) <= max_stops:
        raise ValueError(f"A chapter must have 1 to {max_stops} stops, but this one has {len(chapter.stops)}.")
    if not 1 <= chapter.start <= len(chapter.stops):
        raise ValueError(f"`start` must be the number of a stop, from 1 to {len(chapter.stops)}, not {chapter.start}.")
    if not any(answer.is_right for answer in chapter.answers):
        raise ValueError("At least one of the chapter's answers must be marked as right.")
    positions = [{"stop": stop} for stop in range(1, len(chapter.stops) + 1)]
    _try_positions(own, catalogue, positions)
    for position in positions:
        _check_lab_settings(chapter.in_lab(DEFAULTS | position), catalogue)


def _trial_answers(exercise: Exercise) -> Iterator[Values]:
    """Yield the `answers` setting for the exercise's start, and then for combinations of its controls' options."""
    yield {"answers": ""}
    options = {control.key: control.options for control in exercise.controls if control.options}
    for combination in itertools.islice(itertools.product(*options.values()), MAX_TRIAL_ANSWERS):
        try:
            answers = exercise.answered("", dict(zip(options, combination, strict=True)))
        except ValueError:
            continue  # the page refuses this combination too, so the author's functions never receive it
        yield {"answers": answers}


def _try_exercise(exercise: Exercise, own: Figure, catalogue: Catalogue) -> None:
    for control in exercise.controls:
        setting = SETTINGS[checked_choice("A control's key", control.key, FIGURE_KEYS)]
        for option in control.options:
            setting.clean(control.label, option)
    _try_positions(own, catalogue, _trial_answers(exercise))
    _check_lab_settings(exercise.in_lab(DEFAULTS), catalogue)


def try_out(piece: Piece, catalogue: Catalogue) -> None:
    """Render a piece that has been added to the catalogue, so that its mistakes are raised before anyone sees it."""
    if isinstance(piece, Scene):
        _check_lab_settings(piece.settings, catalogue)
    elif isinstance(piece, Figure):
        _try_figure(piece, catalogue, DEFAULTS)
    else:
        added = catalogue.lessons[piece.key]
        added.layout(LayoutContext(DEFAULTS, is_file=False, onward=EMPTY, preview_card=dict))
        if isinstance(added, Chapter):
            _try_chapter(added, piece.figure, catalogue)
        if isinstance(added, Exercise):
            _try_exercise(added, piece.figure, catalogue)


def with_tried_piece(catalogue: Catalogue, piece: Piece) -> Catalogue:
    """Return a catalogue that also contains the piece, and raise an error if the piece has a mistake.

    A figure outside a lesson is not tried out, because it may be meant for other settings than the defaults.
    """
    catalogue = with_piece(catalogue, piece)
    if not isinstance(piece, Figure):
        try_out(piece, catalogue)
    return catalogue
