"""Pinned settings. Each is the query of its problem's settings, and a bar separates them."""

from typing import Any
from urllib.parse import parse_qsl, urlencode

from latticelab_dashboard.settings.parameters import as_text
from latticelab_dashboard.settings.problem import SOURCE_KEYS, WEIGHT_KEYS, Values

MAX_PINS = 4
SEPARATOR = "|"


def query(changes: Values) -> str:
    return urlencode({key: as_text(value) for key, value in changes.items()}, safe=",")


def pin_of(values: Values) -> str:
    keys = ("rule", "alpha", "space", "family", "n", "s", "profile", "source")
    return query({key: values[key] for key in (*keys, *WEIGHT_KEYS[values["profile"]], *SOURCE_KEYS[values["source"]])})


def split_pins(text: str) -> list[str]:
    return text.split(SEPARATOR) if text else []


def pinned_texts(pin: str) -> dict[str, Any]:
    return dict(parse_qsl(pin, keep_blank_values=True))
