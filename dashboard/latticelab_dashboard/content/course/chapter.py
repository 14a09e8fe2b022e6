"""What a chapter is made of. It is data: the page, a notebook and an exported file all show it from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from latticelab_dashboard.content.course.sketching import only
from latticelab_dashboard.content.exercises.exercise import Exercise
from latticelab_dashboard.figures.layout import SIDEBAR, Changes, Figure, Statement, View
from latticelab_dashboard.figures.plots import Plot
from latticelab_dashboard.settings.declarations import cleaned
from latticelab_dashboard.settings.implications import implied
from latticelab_dashboard.settings.problem import Problem, describe
from latticelab_dashboard.settings.snapshot import Settings, Snapshot

_AXES_ONLY = only()


class Mark(NamedTuple):
    """Words that point at a part of the figure, and carry its colour."""

    text: str
    colour: str


class Invitation(NamedTuple):
    """Words such as "Open the lab", which files leave out as nothing can be done in them."""

    text: str


Paragraph = Sequence[str | Mark | Invitation]


class Teaser(NamedTuple):
    """The plot that stands in for a chapter's text and figure until the student has guessed."""

    plot: Plot


class Answer(NamedTuple):
    text: str
    is_right: bool
    reply: str


class Stop(NamedTuple):
    """One position of a chapter's control."""

    label: str
    settings: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """One page of Learn: words beside one figure, and a slider that leads through its stops."""

    key: str  # its view's, in links
    label: str  # two or three words, for the list of lessons
    question: str  # the heading
    figure: Figure
    control: str  # the slider's label
    stops: Sequence[Stop]
    start: int = 1  # the stop at which it opens, from 1
    text: Callable[[Problem, Settings, Plot], Sequence[Any]]  # paragraphs, given the finished plot
    statement: Statement | None = None
    # What "Open in the lab" sets, beyond the stop's own settings.
    lab: Callable[[Problem, Settings], Changes] = lambda problem, settings: {"view": "rules"}
    settings: Mapping[str, Any] = field(default_factory=dict)  # those that hold at every stop
    examples: Sequence[str] = ()  # the labels of a second control, which sets `example`
    example_control: str = "Example"

    def place(self, stop: int) -> int:
        """The stop on show, from 1, for a value of the setting `stop`."""
        return min(stop, len(self.stops)) or self.start

    def example_on_show(self, example: int) -> int:
        return min(example, len(self.examples) or 1)

    def settings_at(self, stop: int) -> Changes:
        return implied(cleaned({**self.settings, **self.stops[self.place(stop) - 1].settings}))

    def snapshot(self, stop: int, example: int = 1) -> Snapshot:
        """The lab's own settings have no say in a lesson, so that its text is always true."""
        chosen = {"stop": self.place(stop), "example": self.example_on_show(example)}
        settings = Settings.of(self.settings_at(stop) | chosen)
        return Snapshot(describe(settings.values()), settings)

    def in_lab(self, stop: int, example: int = 1) -> Changes:
        """Return what "Open in the lab" sets, with the way back."""
        way_back = {"back": f"{self.key}:{stop}", "example": example}
        return self.settings_at(stop) | self.lab(*self.snapshot(stop, example)) | way_back

    def view(self) -> View:
        figure = self.figure._replace(
            inputs=lambda lab: self.snapshot(lab.settings.stop, lab.settings.example), story=self.text
        )
        return View(self.key, self.label, (figure,), ("stop", "example") if self.examples else ("stop",), SIDEBAR)


@dataclass(frozen=True, kw_only=True)
class Chapter(Lesson):
    """A lesson that takes a guess first. docs/authoring.md explains each field."""

    guess: str  # a sentence or two that set the scene, and ask what `answers` answer
    answers: Sequence[Answer]
    before_guess: Callable[[Plot], Plot] = _AXES_ONLY  # the opening plot without what gives the answer away

    def view(self) -> View:
        def story(problem: Problem, settings: Settings, plot: Plot) -> list[Any]:
            teaser = [Teaser(self.before_guess(plot))] if settings.stop == self.start else []
            return [*self.text(problem, settings, plot), *teaser]

        view = super().view()
        return view._replace(figures=(view.figures[0]._replace(story=story),))


class Group(NamedTuple):
    """Lessons that stand together under Learn. Its key names a part."""

    key: str
    label: str
    lessons: Sequence[Lesson | Exercise]
    is_numbered: bool = True
