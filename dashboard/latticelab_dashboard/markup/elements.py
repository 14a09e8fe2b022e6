"""Build HTML elements.

Every function here returns `Markup`, which is MarkupSafe's type for finished HTML. A plain `str` counts as text, and
is escaped when it is put into an element or added to `Markup`. Combine pieces with `+` or `join`. An f-string or
`str.join` gives a plain `str`, so its tags would show as text.
"""

import functools
from collections.abc import Iterable

from markupsafe import Markup, escape

from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.plots import Action, Precise
from latticelab_dashboard.settings.pins import query_string

# The pieces of a screen ("slots") by name. Most hold HTML, and the others hold data for the browser's script.
Screen = dict[str, str]

EMPTY = Markup()
FULL_DIGITS = 8

# The same as calling `Markup`, but skips its slow constructor. A screen is rebuilt at every move of a slider.
_as_markup = functools.partial(str.__new__, Markup)


def join(pieces: Iterable[str]) -> Markup:
    """Concatenate HTML and text. This equals `Markup().join`, but is faster when most pieces are HTML."""
    return _as_markup("".join([piece if isinstance(piece, Markup) else escape(piece) for piece in pieces if piece]))


@functools.lru_cache(maxsize=4096, typed=True)
def text(words: str) -> Markup:
    """Escape `words`, and show notation such as e^wor or P^{⊥,u} with real superscripts and subscripts."""
    return _as_markup(wording.replace_scripts(str(escape(words)), "<sup>{}</sup>".format, "<sub>{}</sub>".format))


@functools.lru_cache(maxsize=4096)
def _attribute(name: str, value: str) -> str:
    return f' {"class" if name == "kind" else name.replace("_", "-")}="{escape(value)}"'


def _attributes(named: dict[str, object]) -> str:
    return "".join([_attribute(name, str(value)) for name, value in named.items() if value is not None])


def classes(*always: str, **optional: bool) -> str:
    """Join the names of CSS classes. An optional class is included if its value is true."""
    return " ".join([*always, *(name.replace("_", "-") for name, is_on in optional.items() if is_on)])


def element(tag: str, inner: str = EMPTY, **named: object) -> Markup:
    """Return an element with the content `inner`, and the keyword arguments as its attributes.

    Underscores in an attribute's name become hyphens, and `kind` stands for "class". A value of None is left out.
    """
    return _as_markup(f"<{tag}{_attributes(named)}>{inner if isinstance(inner, Markup) else escape(inner)}</{tag}>")


def input_element(**named: object) -> Markup:
    """Return an <input>, which has no closing tag. The attributes are named as for `element`."""
    return _as_markup(f"<input{_attributes(named)}>")


def box(kind: str, pieces: Iterable[str], tag: str = "div", **named: object) -> Markup:
    """Wrap the pieces in an element of the CSS class `kind`, or return `EMPTY` if they are all empty."""
    inner = join(pieces)
    return element(tag, inner, kind=kind, **named) if inner else EMPTY


@functools.lru_cache(maxsize=1024)
def slot(name: str) -> Markup:
    """Return the placeholder that the browser fills with the screen's slot `name`."""
    return element("div", data_slot=name)


def flag(is_on: bool) -> str:
    """Return the value of a boolean ARIA attribute."""
    return "true" if is_on else "false"


@functools.lru_cache(maxsize=1024, typed=True)
def button(label: str, do: str, value: str | None = None, **named: object) -> Markup:
    """Return a button that sends the command `do`, with `value` as its argument."""
    return element("button", text(label), type="button", data_do=do, data_value=value, **named)


def link(label: str, key: str, value: str, **named: object) -> Markup:
    """Return a button that sets the setting `key` to `value`."""
    return element("button", text(label), type="button", value=value, data_edit=key, **named)


def action_button(action: Action, **named: object) -> Markup:
    """Return a button that applies the action's changes to the settings."""
    return button(action.label, "set", query_string(action.changes), **named)


def message(words: str, is_bad: bool = False, after: str = EMPTY) -> Markup:
    """Return a notice, or with `is_bad` an error message. `after` follows the words, and is usually a button."""
    kind, role = ("message bad", "alert") if is_bad else ("message", "status")
    return element("div", join([words, " ", after]), kind=kind, role=role)


def progress(fraction: float, label: str = "Computing") -> Markup:
    """Return a progress bar. Only screen readers get the label."""
    return element("progress", value=f"{fraction:.2f}", aria_label=label)


def precise(number: Precise, tab_stop: bool = False) -> Markup:
    """Return a number that shows three digits, and `FULL_DIGITS` digits on hover.

    The short form cannot be selected, so copied text contains the long form, in a notation that programs can read.
    """
    short = element("span", text(number.before + wording.number(number.value)), kind="short")
    digits = f"{number.value:.{FULL_DIGITS}g}"
    full = element("span", number.before + digits, kind="full", aria_hidden="true")
    tip = number.before + wording.number(number.value, FULL_DIGITS)
    return element("span", short + full, kind="precise", tabindex=0 if tab_stop else -1, data_tip=tip, data_copy=digits)
