"""Let a figure declare which settings it reads, so that a saved copy can name exactly those settings.

A figure's `reads` is a sequence of readings. A reading is the key of a setting, a ready `Mention`, or a function of the
problem and the settings that returns further readings. For example, `reads=(lattice, coordinates, "fold")`.

To name a setting means to return its `Mention`. A reader is a reading that is a function. A pin is a set of settings
that the user has saved for comparison. CBC is the component-by-component search for z.
"""

import hashlib
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from latticelab_dashboard.plotting import wording
from latticelab_dashboard.settings import reshaping
from latticelab_dashboard.settings.declarations import DEFAULTS
from latticelab_dashboard.settings.parameters import as_text
from latticelab_dashboard.settings.problem import Problem, Values, problem_from
from latticelab_dashboard.settings.snapshot import Settings

# These settings appear in a file's name even at their default values.
_ALWAYS_TAGGED = ("rule", "alpha", "n", "s", "stop", "panel")
LONGEST_VALUE = 300


class Mention(NamedTuple):
    """One setting, as a saved figure states it: in words under the picture, and as a tag in the file's name."""

    key: str  # the key of the setting
    words: str  # under the picture; may be empty
    tag: str = ""  # in the file's name; may be empty


Reader = Callable[[Problem, Settings], Iterable["Reading"]]
Reading = str | Mention | Reader


def digest(text: str) -> str:
    """Return a six-character hash of the text."""
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:6]


def tag(key: str, value: Any) -> str:
    """Write a setting for a file's name, or return "" if it is at its default and need not be named.

    A value that is long or has special characters is replaced by its digest, so that different values give different
    names.
    """
    if key not in _ALWAYS_TAGGED and value == DEFAULTS[key]:
        return ""
    text = "python" if callable(value) else as_text(value).replace(", ", ",")
    return f"{key}-{text if re.fullmatch(r'[A-Za-z0-9.,+-]{1,20}', text) else digest(text)}"


def setting(key: str, value: Any, label: str = "") -> Mention:
    """Return a setting's label and value for a saved figure's footer. Empty or switched-off settings get no text."""
    if value is False or value == "":
        return Mention(key, "")
    return Mention(key, wording.stated(key, value, label, LONGEST_VALUE), tag(key, value))


def mentions_of(readings: Iterable[Reading], problem: Problem, settings: Settings) -> list[Mention]:
    """Expand the readings into mentions, in order and without repeats."""
    found = list[Mention]()
    for reading in readings:
        if isinstance(reading, Mention):
            found.append(reading)
        elif isinstance(reading, str):
            found.append(setting(reading, getattr(settings, reading)))
        else:
            found += mentions_of(reading(problem, settings), problem, settings)
    return list(dict.fromkeys(found))


def space(problem: Problem, settings: Settings) -> Iterable[Reading]:
    """Return the function space and α for a saved figure's footer. An automatic space is given by its own name."""
    return [setting("space", problem.space), "alpha"]


def coordinate_weights(problem: Problem, settings: Settings) -> Iterable[Reading]:
    """Return the weights γ_j for a saved figure's footer, without any order weights."""
    values, profile = settings.values(), settings.profile
    if profile == "general":
        return [setting("sets", settings.sets, "Weights by set")._replace(tag=f"weights-{digest(settings.sets)}")]
    if profile == "list" or (profile == "pod" and settings.factors):
        text = "γ = " + ", ".join(f"{gamma:g}" for gamma in reshaping.coordinate_weights(problem))
    else:
        text = wording.weights(values | {"profile": "power"} if profile == "pod" else values)
    if profile in ("power", "geometric"):
        keys = ("profile", "c", "p" if profile == "power" else "q")
        tags = "_".join(filter(None, (tag(key, values[key]) for key in keys)))
    else:
        tags = f"weights-{digest(text)}"
    return [Mention("profile", f"Weights: {wording.shortened(text, LONGEST_VALUE)}", tags)]


def order_weights(problem: Problem, settings: Settings) -> Iterable[Reading]:
    """Return the order weights Γ of product and order dependent (POD) weights, for a saved figure's footer."""
    return [setting("orders", settings.orders, "Order weights Γ")._replace(tag=f"orders-{digest(settings.orders)}")]


def weights(problem: Problem, settings: Settings) -> Iterable[Reading]:
    """Return the weights for a saved figure's footer, including any order weights."""
    return [coordinate_weights, order_weights] if settings.profile == "pod" else [coordinate_weights]


def search(target: str = "", label: str = "Generating vector z") -> Reader:
    """Return a reader that names the CBC search for z, without its weights.

    `target` says what the search is for. By default that is the current rule.
    """

    def read(problem: Problem, settings: Settings) -> Iterable[Reading]:
        if problem.criterion == "shift-averaged":
            return [Mention("source", f"{label}: CBC’s choice for the shift-averaged error", "cbc-shift-averaged")]
        words = f"{label}: CBC’s choice for {target or f'the {problem.rule} rule'}"
        return [Mention("source", words, "cbc" if target else f"cbc-for-{problem.rule}"), "alpha"]

    return read


def search_weights(problem: Problem, settings: Settings) -> Iterable[Reading]:
    """Return the weights for a saved figure's footer, and for a typed list also the order in which CBC takes them."""
    return [weights, "ranked"] if settings.profile == "list" else [weights]


def lattice(problem: Problem, settings: Settings) -> Iterable[Reading]:
    """Return the lattice for a saved figure's footer: N, s, and the given vector or the search that finds it.

    Do not use this for a figure that ignores a given vector and always runs its own search.
    """
    if not problem.given:
        return ["n", "s", search(), search_weights]
    if problem.source == "typed":
        z = ", ".join(map(str, problem.given.z))
        words = f"Generating vector z: ({wording.shortened(z, LONGEST_VALUE)})"
        return ["n", "s", Mention("z", words, tag("z", z) or f"z-{digest(z)}")]
    return ["n", "s", "source", *(["a"] if problem.source == "korobov" else [])]


# The settings on which the worst-case error depends.
WORST_CASE: tuple[Reading, ...] = ("rule", space, weights, lattice)


def named_coordinates(chosen: Iterable[int]) -> Mention:
    """Return the coordinates that a figure shows, counted from 1, for a saved figure's footer."""
    indices = list(chosen)
    words = "Coordinates: " + ", ".join(wording.with_subscript("x", j) for j in indices)
    return Mention("coordinates", words, "" if indices == [1, 2] else "x-" + ",".join(map(str, indices)))


def other_problem(name: str, readings: Iterable[Reading], settings: Settings, own: Values) -> Mention:
    """Describe a pin or an earlier state under `name`, by listing these readings of its settings.

    The values in `own` override those in `settings`.
    """
    values = {**settings.values(), **own}
    found = mentions_of(readings, problem_from(values), Settings.of(values))
    words = f"{name} [{'; '.join(each.words for each in found if each.words)}]"
    return Mention("pins", words, f"pin-{digest(words)}")


def each_pin(*readings: Reading) -> Reader:
    """Return a reader that describes every pin, by its name and by these readings of its settings."""

    def read(problem: Problem, settings: Settings) -> Iterable[Reading]:
        return [other_problem(pin.label, readings, settings, pin.values) for pin in settings.pinned]

    return read
