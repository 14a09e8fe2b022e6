"""The state as the query of a link. A link that names its version leaves out the settings at their defaults."""

from collections.abc import Mapping
from typing import Any

from latticelab.support import shown
from latticelab_dashboard.model.pins import query
from latticelab_dashboard.model.problem import Values
from latticelab_dashboard.state.state import DEFAULTS, SETTINGS, cleaned, implied

VERSION = "1"


def link_of(values: Values) -> str:
    """A Python integrand has no text, and is left out."""
    changed = {key: value for key, value in values.items() if value != DEFAULTS[key] and not callable(value)}
    return query({"v": VERSION} | changed)


def read_link(texts: Mapping[str, str]) -> tuple[dict[str, Any], list[str]]:
    """The good settings of a query, and a message for each bad one."""
    changes, messages = dict[str, Any](), []
    for key, text in texts.items():
        try:
            if key in SETTINGS:
                changes |= cleaned({key: text})
            elif key == "v" and text != VERSION:
                messages.append(
                    f"This link is of format {shown(text)}, which needs a newer LatticeLab; parts may differ."
                )
            elif key != "v" and not key.startswith(("bokeh-", "utm_")):
                messages.append(f"The link’s key {shown(key)} is not a setting, and was left out.")
        except ValueError as error:
            messages.append(f"Left out of the link: {error}")
    if "v" not in texts:  # typed by hand
        return implied(changes), messages
    return DEFAULTS | implied({key: changes[key] for key in ("tab", "view") if key in changes}) | changes, messages
