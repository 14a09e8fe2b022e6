"""All there is to show, the course and the lab's tabs, and the part of it that one display shows."""

from collections.abc import Sequence
from dataclasses import dataclass

from latticelab_dashboard import tabs
from latticelab_dashboard.course import CHAPTERS
from latticelab_dashboard.course.chapter import Chapter
from latticelab_dashboard.figures.layout import SIDEBAR, Figure, Tab, View
from latticelab_dashboard.model.problem import PROBLEM_KEYS, SOURCE_KEYS, WEIGHT_KEYS, Values
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.model.snapshot import Snapshot
from latticelab_dashboard.tabs.summary import SUMMARY

LEARN = Tab(
    "learn",
    "Learn",
    [View(chapter.key, chapter.label, (chapter.figure,), ("stop",), SIDEBAR) for chapter in CHAPTERS.values()],
)
TABS = {LEARN.key: LEARN} | tabs.TABS
VIEWS = {view.key: view for tab in TABS.values() for view in tab.views}
FIGURES = {figure.key: figure for view in VIEWS.values() for figure in view.figures}
TAB_OF_VIEW = {view.key: tab.key for tab in TABS.values() for view in tab.views}
CHAPTER_OF_FIGURE = {chapter.figure.key: chapter for chapter in CHAPTERS.values()}
PARTS = (*TABS, *VIEWS, *FIGURES, SUMMARY.key)

_ALONE = {SUMMARY.key: View(SUMMARY.key, "The numbers", ())} | {
    figure.key: view._replace(label=figure.title, figures=(figure,), statement=None)
    for view in VIEWS.values()
    for figure in view.figures
}


@dataclass(frozen=True)
class Part:
    """`key` narrows a display to a tab, a view or a figure, and `controls` to the settings named."""

    key: str | None = None
    controls: tuple[str, ...] | None = None

    def view(self, values: Values) -> View:
        if self.key in (None, TAB_OF_VIEW[values["view"]]):
            return VIEWS[values["view"]]
        assert self.key is not None
        return TABS[self.key].views[0] if self.key in TABS else _ALONE.get(self.key) or VIEWS[self.key]

    def views(self, values: Values) -> Sequence[View]:
        """Those to switch between."""
        view = self.view(values)
        return TABS[TAB_OF_VIEW[view.key]].views if self.key is None or self.key in TABS else [view]

    def chapter(self, values: Values) -> Chapter | None:
        return None if self.key in _ALONE else CHAPTERS.get(self.view(values).key)

    def summary(self, values: Values) -> Sequence[Figure]:
        return [SUMMARY] if self.key in (None, SUMMARY.key) and not self.chapter(values) else []

    def row(self, values: Values) -> Sequence[str]:
        """The controls that stand by the figures."""
        return self.view(values).controls_for(Settings.of(values)) if self.controls is None else self.controls

    def sidebar(self, values: Values) -> Sequence[Sequence[str]]:
        return problem_controls(values) if self == Part() and not self.chapter(values) else []


def problem_controls(values: Values) -> list[tuple[str, ...]]:
    """The settings that now describe the problem, in groups."""
    has_factors = values["profile"] == "pod" and values["factors"]
    weights = [key for key in WEIGHT_KEYS[values["profile"]] if not (has_factors and key in ("c", "p"))]
    vector = SOURCE_KEYS[values["source"]]
    return [("rule", "alpha", "space"), ("family", "n", "s"), ("profile", *weights), ("source", *vector)]


def ignored(view: View, values: Values) -> set[str]:
    """The settings of the problem that no figure of the view reads."""
    keys = set(view.ignored_for(Settings.of(values)))
    keys |= set(WEIGHT_KEYS[values["profile"]] if "profile" in keys else ())
    return keys | set(SOURCE_KEYS[values["source"]] if "source" in keys else ())


def snapshot_for(figure: Figure, snapshot: Snapshot) -> Snapshot:
    """What the figure is drawn from: a chapter has settings of its own, and the summary reads the problem alone."""
    if figure.key in CHAPTER_OF_FIGURE:
        return CHAPTER_OF_FIGURE[figure.key].snapshot(snapshot.settings.stop)
    if figure is SUMMARY:
        return Snapshot(snapshot.problem, Settings.of({key: getattr(snapshot.settings, key) for key in PROBLEM_KEYS}))
    return snapshot
