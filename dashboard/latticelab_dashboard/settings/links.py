"""Convert between the settings and the query string of a link.

The page writes links with a format version, as in `v=1&n=251`, and leaves out the settings that have their default
values. A link without a version is taken to be written by hand, so its settings imply others, as in Python.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from latticelab.support import short_repr
from latticelab_dashboard.settings.declarations import DEFAULTS, SETTINGS
from latticelab_dashboard.settings.implications import Outline, with_implied_changes
from latticelab_dashboard.settings.pins import parse_query, query_string
from latticelab_dashboard.settings.problem import PROBLEM_KEYS, Values

VERSION = "1"
# While the settings conflict, the figures show the last valid problem. Keys with this prefix record that problem.
_LAST_GOOD = "shown."


class Link(NamedTuple):
    """The settings that a link gives, with messages about any keys that could not be used."""

    settings: dict[str, Any]
    messages: list[str]  # one for each key that had to be ignored
    last_good: dict[str, Any]


def link_of(values: Values, on_show: Values | None = None, has_function: bool = False) -> str:
    """Return the query string for `values`. An integrand that is a Python function cannot be included.

    `on_show` holds the settings of the figures, if these differ from `values` because of a conflict.
    `has_function` says that the page offers a Python function. That is then the page's default integrand, so the link
    has to name any other.
    """
    defaults = DEFAULTS | ({"integrand": None} if has_function else {})
    changed = {key: value for key, value in values.items() if value != defaults[key] and not callable(value)}
    kept = {_LAST_GOOD + key: on_show[key] for key in PROBLEM_KEYS if on_show and on_show[key] != values[key]}
    return query_string({"v": VERSION} | changed | kept)


def query_of(url: str) -> dict[str, str]:
    """Return the keys and the unparsed values in a link, which may be a complete URL or only its query string."""
    address, question_mark, query = url.strip().partition("#")[0].partition("?")
    return parse_query(query if question_mark or "://" in address else address)


def read_link(texts: Mapping[str, str], outline: Outline, defaults: Values = DEFAULTS) -> Link:
    """Parse a link's keys and values. A bad key is skipped with a message, and the other keys still apply.

    A link that the page wrote gets the `defaults` for the settings that it leaves out.
    """
    changes, messages, last_good = dict[str, Any](), [], dict[str, Any]()
    for key, text in texts.items():
        try:
            if key in SETTINGS:
                changes |= outline.cleaned({key: text})
            elif key.removeprefix(_LAST_GOOD) in PROBLEM_KEYS:
                last_good |= outline.cleaned({key.removeprefix(_LAST_GOOD): text})
            elif key == "v" and text != VERSION:
                messages.append(
                    f"This link was made by a newer LatticeLab, in the format {short_repr(text)}. "
                    "Some of its settings may be missing here."
                )
            elif key != "v" and not key.startswith(("bokeh-", "utm_")):
                messages.append(f"In the link, {short_repr(key)} is not a setting, so it was ignored.")
        except ValueError as error:
            messages.append(f"One setting in the link was ignored. {error}")
    changes = outline.placed(changes, DEFAULTS["view"])
    is_typed_by_hand = "v" not in texts
    return Link(with_implied_changes(changes) if is_typed_by_hand else {**defaults, **changes}, messages, last_good)
