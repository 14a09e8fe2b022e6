"""A figure drawn and written out, once for all who ask for it."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass

from latticelab.support import STORE, report
from latticelab_dashboard.contents import CHAPTER_OF_FIGURE
from latticelab_dashboard.display import legend, lesson, sheets
from latticelab_dashboard.display.plot_spec import plot_spec
from latticelab_dashboard.display.typesetting import formula
from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.plots import Plot, Sheet
from latticelab_dashboard.model.snapshot import Snapshot

_unfinished: dict[Hashable, Sheet] = {}


@dataclass(frozen=True)
class Rendering:
    sheet: Sheet
    formula: str
    tables: str
    caption: str
    plot: str = ""
    legend: str = ""
    alternative: str = ""
    story: str = ""  # a chapter's text

    @classmethod
    def of(cls, figure: Figure, snapshot: Snapshot, sheet: Sheet, is_partial: bool = False) -> "Rendering":
        words = formula(sheet.formula), sheets.tables(sheet), sheets.caption(sheet)
        if not isinstance(sheet, Plot):
            return cls(sheet, *words)
        chapter = None if is_partial else CHAPTER_OF_FIGURE.get(figure.key)
        story = lesson.story(chapter.text(*snapshot, sheet)) if chapter else ""
        spec = plot_spec(sheet, figure.title, is_partial)
        return cls(sheet, *words, spec, legend.legend(sheet), legend.alternative(sheet, figure.title), story)


def sheets_of(figure: Figure, snapshot: Snapshot) -> Iterator[Sheet]:
    """Ever more complete ones."""
    outcome = figure.draw(*snapshot)
    return outcome if isinstance(outcome, Iterator) else iter([outcome])


def render(figure: Figure, snapshot: Snapshot, on_partial: Callable[[Sheet], object] = lambda sheet: None) -> Rendering:
    key = figure, snapshot
    is_shared = not callable(snapshot.settings.integrand)  # a Python function may give other values next time

    def compute() -> Rendering:
        try:
            for sheet in sheets_of(figure, snapshot):
                formula(sheet.formula)  # slow the first time, so not left to the event loop
                if is_shared:
                    _unfinished[key] = sheet
                on_partial(sheet)
                report(0.0)
            return Rendering.of(figure, snapshot, sheet)
        finally:
            if is_shared:
                _unfinished.pop(key, None)

    return STORE.get(key, compute) if is_shared else compute()


def so_far(figure: Figure, snapshot: Snapshot) -> Sheet | None:
    """What another visitor's work on the same figure has found."""
    return None if callable(snapshot.settings.integrand) else _unfinished.get((figure, snapshot))
