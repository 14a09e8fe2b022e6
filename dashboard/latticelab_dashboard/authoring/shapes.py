"""Checks that an author's fields and results are of the right kind, so that a message can name the one that is not."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from bokeh.core.properties import Color

from latticelab.support import shown
from latticelab_dashboard.content.course.chapter import Answer, Chapter
from latticelab_dashboard.content.exercises.exercise import Control, Exercise, Verdict
from latticelab_dashboard.content.lesson import Stop
from latticelab_dashboard.figures.layout import Figure, Statement
from latticelab_dashboard.figures.palette import Look
from latticelab_dashboard.figures.plots import Axis, Caption, Plot

# A list stands for a list of that kind.
_COMMON = {"label": str, "question": str, "figure": Figure, "settings": Mapping}
_CHAPTER = {"guess": str, "answers": [Answer], "stops": [Stop], "text": Callable, "lab": Callable}
_EXERCISE = {"task": str, "hint": str, "explanation": str, "controls": [Control], "judge": Callable, "lab": str}
_NAMES: dict[Any, str] = {str: "text", Callable: "a function", Mapping: "a dictionary"}


def _require(name: str, value: Any, kind: Any) -> None:
    if isinstance(kind, list):
        fits = isinstance(value, Sequence) and all(isinstance(each, kind[0]) for each in value)
        wanted = f"a list of {kind[0].__name__}(…)"
    else:
        fits, wanted = isinstance(value, kind), _NAMES.get(kind) or f"{kind.__name__}(…)"
    if not fits:
        raise ValueError(f"{name} must be {wanted}, not {shown(value)}.")


def require_plot(plot: Plot) -> None:
    for name, kind in (("x", Axis), ("y", Axis), ("caption", Caption)):
        _require(f"A plot's {name}", getattr(plot, name), kind)
    for series in plot.series():
        _require("A series' look", series.look, Look)
        if not Color().is_valid(series.look.colour):
            raise ValueError(f"The colour {shown(series.look.colour)} is unknown: write it like 'red' or '#2B8AD1'.")


def checked_lesson(lesson: Chapter | Exercise) -> Chapter | Exercise:
    """Return the lesson with its own functions checked whenever they are called."""
    for name, kind in (_COMMON | (_CHAPTER if isinstance(lesson, Chapter) else _EXERCISE)).items():
        _require(f"`{name}`", getattr(lesson, name), kind)
    if lesson.statement is not None:
        _require("`statement`", lesson.statement, Statement)
    return _checked_chapter(lesson) if isinstance(lesson, Chapter) else _checked_exercise(lesson)


def _checked_chapter(chapter: Chapter) -> Chapter:
    def text(*given: Any) -> Sequence[Any]:
        paragraphs = chapter.text(*given)
        if not isinstance(paragraphs, Sequence):
            raise ValueError(f"`text` must return a list of paragraphs, not {shown(paragraphs)}.")
        return [paragraphs] if isinstance(paragraphs, str) else paragraphs

    return replace(chapter, text=text)


def _checked_exercise(exercise: Exercise) -> Exercise:
    def judge(*given: Any) -> Verdict:
        _require("What `judge` returns", verdict := exercise.judge(*given), Verdict)
        return verdict

    controls = [
        control._replace(options=control.options.tolist()) if isinstance(control.options, np.ndarray) else control
        for control in exercise.controls
    ]
    return replace(exercise, judge=judge, controls=controls)
