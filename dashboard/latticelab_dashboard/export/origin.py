"""What a saved figure says of where it came from: in its file's name, and under the picture."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import unquote

from latticelab_dashboard.content.catalogue import Part, ignored, problem_controls
from latticelab_dashboard.display.options import label_of, options_of, value_on_show
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import PIN_BUTTON, Figure
from latticelab_dashboard.figures.plots import Description
from latticelab_dashboard.settings.declarations import DEFAULTS, SETTINGS
from latticelab_dashboard.settings.links import link_of
from latticelab_dashboard.settings.parameters import as_text
from latticelab_dashboard.settings.pins import SEPARATOR
from latticelab_dashboard.settings.problem import Values
from latticelab_dashboard.settings.snapshot import Snapshot

_ALWAYS_NAMED = ("rule", "alpha", "n", "s", "stop", "panel")
_LONGEST_NAME, _LONGEST_VALUE = 120, 300


class Origin(NamedTuple):
    name: str  # of a file, without its suffix
    title: str
    settings: Sequence[str]  # each in words
    link: str  # the query that shows the figure again


def settings_read(part: Part, values: Values) -> list[str]:
    """Return the settings on which the figures of the view on show depend."""
    own = replace(part, controls=None).row(values)
    keys = [*(key for group in problem_controls(values) for key in group), *own]
    unread = ignored(part.view(values), values) - set(own)
    return [key for key in dict.fromkeys(keys) if key in SETTINGS and key not in unread and values[key] != ""]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:6]


def _in_a_name(value: object) -> str:
    """A long or awkward value becomes a digest, so that files of different settings still differ in name."""
    text = "python" if callable(value) else as_text(value).replace(", ", ",")
    return text if re.fullmatch(r"[A-Za-z0-9.,+-]{1,20}", text) else _digest(text)


def _in_words(key: str, values: Values, part: Part) -> str:
    """Name a setting and its value as the control does that the view has for it."""
    value, label = values[key], label_of(key, values, part)
    if key in ("stop", "example") and part.owner_of_stops(values):
        return f"{label}: {options_of(key, values, part)[str(value_on_show(key, values, part))]}"
    if key == "pins":
        return f"Pins: {unquote(value).replace('&', ', ').replace(SEPARATOR, '; ')[:_LONGEST_VALUE]}"
    if isinstance(value, bool):
        return f"{label}: {'on' if value else 'off'}"
    return " ".join((label + wording.stated(key, value, _LONGEST_VALUE).removeprefix(str(SETTINGS[key].label))).split())


def _goes_without_saying(key: str, values: Values) -> bool:
    is_idle = key == "against" and not values["before"]
    return key == "panel" or (values[key] == DEFAULTS[key] and (values[key] is False or is_idle))  # titles name panels


def origin_of(part: Part, figure: Figure, snapshot: Snapshot, description: Description | None) -> Origin:
    """`snapshot` is what the figure was drawn from, and `part` is any part of its catalogue."""
    alone, values = replace(part, key=figure.key, controls=None), DEFAULTS | snapshot.settings.values()
    view, definite = alone.view(values), values | {"space": snapshot.problem.space}  # not "best suited to the rule"
    read = settings_read(alone, definite) + (["pins"] if values["pins"] and PIN_BUTTON in alone.row(values) else [])
    keys = [key for key in read if key not in figure.ignores]
    named = {key: _in_a_name(values[key]) for key in read if key in _ALWAYS_NAMED or values[key] != DEFAULTS[key]}
    words = {key: _in_words(key, definite, alone) for key in keys if not _goes_without_saying(key, values)}
    # Where the rule only steers the search, the figure may well show the points of another.
    only_steers = "rule" in figure.ignores or "rule" in ignored(view, values | {"source": "typed"})
    if values["source"] == "cbc" and "rule" in read and "source" in keys and "space" not in keys and only_steers:
        words.pop("rule", None)
        named.pop("rule", None)
        words["source"] = f"{SETTINGS['source'].label}: CBC’s choice for the {values['rule']} rule"
        named["cbc-for"] = values["rule"]
    name = "_".join([re.sub(r"[^\w-]", "-", figure.key), *map("-".join, named.items())])
    return Origin(
        name if len(name) <= _LONGEST_NAME else f"{name[:_LONGEST_NAME]}_{_digest(name)}",
        (description and description.title) or figure.title,
        list(words.values()),
        link_of(values | {"view": view.key} if view.key in part.catalogue.views else values),
    )
