"""Format numbers, weights and the names of settings for captions, labels and messages."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from latticelab.files import parse_sets, parse_weights
from latticelab_dashboard.settings.declarations import SETTINGS, SPACE_NAMES
from latticelab_dashboard.settings.parameters import Choice, as_text
from latticelab_dashboard.settings.problem import Problem, Values, split_orders

# The characters that Unicode has as superscripts and as subscripts.
_SUPERSCRIPTS = str.maketrans(
    "0123456789-−+.()abcdefghijklmnoprstuvwxyzTαβγφ", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁺·⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀᵅᵝᵞᵠ"
)
_SUBSCRIPTS = str.maketrans("0123456789-−+aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₋₋₊ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ")
# A script needs braces, except for the paper's usual superscripts. A typed formula such as x^2 is left alone.
_SCRIPT = re.compile(r"(?<=\S)(?:([\^_])\{([^{}]+)\}|\^((?:wor|sym)(?![a-z])|φ|⊥|\(α\)|[−-]?\d*α))")
_LIBRARY_TERMS = re.compile(
    r"""(?<!\w)(['"]).*?\1|\b(?P<letter>[zγΓ])_(?P<index>\d+)(?!\.?\w)|(?<![^\s(])(n|alpha)(?= |[.,](?!\S)|$)"""
)


def space(name: str) -> str:
    """Return the name of a space for a label, such as "Sobolev"."""
    return SPACE_NAMES[name]


def the_space(name: str) -> str:
    """Return the name of a space for a sentence, such as "the Sobolev space"."""
    return f"the {'cosine' if name == 'cos' else space(name)} space"


def replace_scripts(text: str, raised: Callable[[str], str], lowered: Callable[[str], str]) -> str:
    """Replace each superscript, as in e^wor or N^{−2}, by `raised(script)`, and each subscript by `lowered(script)`."""
    return _SCRIPT.sub(lambda found: (lowered if found[1] == "_" else raised)(found[2] or found[3]), text)


def unicode_scripts(text: str) -> str:
    """Write superscripts and subscripts with Unicode's small letters, for a canvas, a picture or a tooltip.

    A script with a character that Unicode lacks keeps its ^ or _.
    """

    def small(sign: str, letters: dict[int, int], script: str) -> str:
        if all(ord(character) in letters for character in script):
            return script.translate(letters)
        return sign + (script if len(script) == 1 else f"({script})")

    return replace_scripts(text, partial(small, "^", _SUPERSCRIPTS), partial(small, "_", _SUBSCRIPTS))


def superscript(exponent: float) -> str:
    """Write a number in superscript characters, such as "⁻²"."""
    return f"{exponent:zg}".translate(_SUPERSCRIPTS)


def with_subscript(letter: str, index: int) -> str:
    """Write a letter with an index, such as "z₂"."""
    return letter + str(index).translate(_SUBSCRIPTS)


def number(value: float, digits: int = 3) -> str:
    """Round to `digits` significant digits, and write the result as "0.0123" or "1.23×10⁻⁴"."""
    plain = f"{value:z.{digits}g}"
    if value == 0 or (abs(value) >= 1e-2 and "e" not in plain):
        return plain.replace("-", "−")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa.replace('-', '−')}×10{superscript(int(exponent))}"


def decimal(value: float) -> str:
    """Format a positive number with at least two significant digits, and without a power of ten.

    A student can compare 0.016 and 0.0023 more easily than 1.6×10⁻² and 2.3×10⁻³.
    """
    exponent = int(f"{value:.1e}".partition("e")[2])
    return f"{value:,.{max(0, 1 - exponent)}f}"


def count(value: int) -> str:
    """Write an integer with thousands separators. From 10¹² on, it is rounded."""
    return f"{value:,}" if value < 10**12 else "about " + number(value, 4)


def counted(value: int, noun: str) -> str:
    """Write "1 point", but "1,021 points"."""
    return f"{count(value)} {noun}{'' if value == 1 else 's'}"


def factor(value: float) -> str:
    """Write a ratio to two significant digits. Only a very large or small ratio gets a power of ten."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,g}" if 1e-2 <= rounded < 1e6 else number(value, 2)


def joined(names: Sequence[str]) -> str:
    """Write "a", "a and b", or "a, b and c"."""
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def slope(value: float | None) -> str:
    """Write a fitted slope for a legend. None means that no line could be fitted."""
    return "no measurable slope" if value is None else f"slope {value:z.2f}".replace("-", "−")


def vector(components: Sequence[int], limit: int = 100) -> str:
    """Write a vector as "(1, 29, …)", with at most `limit` components."""
    return (
        "(" + ", ".join(map(str, components[:limit])).replace("-", "−") + (", …)" if len(components) > limit else ")")
    )


def searched_vectors(problem: Problem) -> str:
    """Return a caption's words for the vectors that a figure finds by its own CBC searches."""
    if problem.given:
        return "generating vectors from CBC instead of the vector that you chose"
    return "generating vectors from CBC" + ("" if problem.criterion == "bound" else " for the shift-averaged error")


def shortened(value: object, limit: int = 80) -> str:
    """Write a value on one line of at most `limit` characters. If it is cut off, the last character is "…"."""
    line = " ".join(str(value).split())
    return line if len(line) <= limit else line[: limit - 1] + "…"


def _first_entries(entries: Iterable[str], separator: str = ", ", limit: int = 4) -> str:
    """Join the first `limit` entries, followed by "…" if there are more."""
    listed = list(entries)
    return separator.join(listed if len(listed) <= limit else [*listed[:limit], "…"])


def weights(values: Values) -> str:
    """Describe the weights of these settings briefly, as in "γⱼ = j⁻²"."""
    profile, size = values["profile"], f"{values['c']:g}·" if values["c"] != 1 else ""
    if profile == "general":
        by_size = sorted(parse_sets(values["sets"]).items, key=lambda item: len(item[0]))
        return _first_entries([f"{','.join(map(str, u))}: {number(weight)}" for u, weight in by_size], "; ") or "all 0"
    if profile == "list" or (profile == "pod" and values["factors"]):
        gammas = parse_weights(values["gammas" if profile == "list" else "factors"])
        single = "γ = " + _first_entries(map(number, gammas))
    elif profile == "geometric":
        single = f"γⱼ = {size}{values['q']:g}ʲ"
    elif profile == "constant" or values["p"] == 0:
        single = f"γⱼ = {values['c']:g}"
    else:
        single = f"γⱼ = {size}j{superscript(-values['p'])}"
    if profile != "pod":
        return single
    listed, factorial = split_orders(values["orders"])
    return f"{single}; Γ = {_first_entries(filter(None, [*map(number, listed), factorial]))}"


def stated(key: str, value: Any, label: str = "", limit: int = 60) -> str:
    """Write a setting as "label: value", in the words of its control. The value has at most `limit` characters."""
    setting, text = SETTINGS[key], "from Python" if callable(value) else as_text(value)
    if isinstance(value, bool):
        text = "on" if value else "off"
    elif isinstance(setting, Choice):
        text = setting.options.get(text, text)
    return f"{label or setting.label}: {shortened(text, limit) or 'empty'}"


def in_page_terms(message: object) -> str:
    """Rewrite a message from the library in the page's notation: n becomes N, alpha α, and z_2 z₂.

    Text in quotes was typed by the user, and is left unchanged.
    """

    def rewritten(found: re.Match[str]) -> str:
        if found["letter"]:
            return with_subscript(found["letter"], int(found["index"]))
        return {"n": "N", "alpha": "α"}.get(found[0], found[0])

    return _LIBRARY_TERMS.sub(rewritten, str(message))


def duration(seconds: float) -> str:
    """Write a time in whole seconds, minutes or hours. The unit is spelled out, because s is also the dimension."""
    if seconds < 90:
        return counted(max(1, round(seconds)), "second")
    return counted(round(seconds / 60), "minute") if seconds < 5400 else counted(round(seconds / 3600), "hour")
