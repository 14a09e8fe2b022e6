"""The positions that a control offers."""

import functools
from collections.abc import Sequence

from latticelab.exact import ladder
from latticelab_dashboard.course import CHAPTERS
from latticelab_dashboard.figures.layout import View
from latticelab_dashboard.model.kinds import Choice, Flag, Number, as_text
from latticelab_dashboard.model.problem import MAX_N, Values
from latticelab_dashboard.state.state import SETTINGS, cleaned, implied

Stops = dict[str, str]  # a setting's text: what the reader sees


@functools.cache
def _sizes(family: str) -> Sequence[int]:
    return ladder(family, 2, MAX_N, primes_per_doubling=3)


def nearest_size(family: str, n: int) -> int:
    return min(_sizes(family), key=lambda size: max(size / n, n / size))


@functools.cache
def _steps(start: float, end: float, step: float) -> Sequence[str]:
    return [as_text(float(round(start + index * step, 6))) for index in range(round((end - start) / step) + 1)]


def stops_of(key: str, values: Values, view: View) -> Stops:
    """None for a setting that is typed."""
    kind = SETTINGS[key].kind
    if key == "stop" and view.key in CHAPTERS:
        return {str(place): stop.label for place, stop in enumerate(CHAPTERS[view.key].stops, start=1)}
    if isinstance(kind, Choice):
        return kind.options
    if isinstance(kind, Flag):
        return {"0": "off", "1": "on"}
    if not isinstance(kind, Number):
        return {}
    start, end = kind.slider or (kind.low, kind.high)
    end = max(values["s"], 2) if kind.at_most_s else end
    return {
        text: text for text in (map(str, _sizes(values["family"])) if key == "n" else _steps(start, end, kind.step))
    }


def value_on_show(key: str, values: Values, view: View) -> object:
    kind = SETTINGS[key].kind
    if key == "stop" and view.key in CHAPTERS:
        return CHAPTERS[view.key].place(values[key])
    return min(values[key], max(values["s"], 2)) if isinstance(kind, Number) and kind.at_most_s else values[key]


def changes_for(key: str, text: str, values: Values) -> dict[str, object]:
    """What it means to set one control: other sizes bring their nearest N, and a chapter opens at its own stop."""
    changes = cleaned({key: text})
    if key == "family":
        return changes | {"n": nearest_size(changes[key], values["n"])}
    if key in ("tab", "view") and changes[key] != values[key]:
        return implied(changes) | {"stop": 0}
    return changes
