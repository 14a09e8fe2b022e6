"""Apply the user's edits of the controls and strokes on a plot, and write the messages next to the controls.

A message explains a rejected edit, or warns about a generating vector that is valid but may not be what was intended.

A stroke is one drag of the pointer that sets weights in a plot. A conflict arises when settings that are each valid do
not fit together.
"""

import base64
import math
from collections.abc import Callable, Collection, Hashable, Sequence
from functools import partial
from typing import Any, NamedTuple

from markupsafe import Markup

from latticelab.exact import is_power_of_two
from latticelab.files import Vector, parse_vector
from latticelab.lattice import Lattice
from latticelab.support import checked_float, checked_integer
from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.markup import elements
from latticelab_dashboard.markup.elements import EMPTY
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Changes, Figure
from latticelab_dashboard.plotting.plots import Action
from latticelab_dashboard.settings import overwriting, pinning, typed
from latticelab_dashboard.settings.declarations import SETTINGS, cleaned
from latticelab_dashboard.settings.parameters import Text
from latticelab_dashboard.settings.problem import MAX_N, MAX_S, Conflict, Values, problem_from
from latticelab_dashboard.settings.snapshot import Snapshot
from latticelab_dashboard.settings.state import State
from latticelab_dashboard.ui.controls import FROM_PYTHON, Feedback
from latticelab_dashboard.ui.live.runtime import Runtime
from latticelab_dashboard.ui.pins import NAME_BOX


def remedy_button(conflict: Conflict) -> Markup:
    """Return a button that applies the changes that resolve the conflict."""
    return elements.action_button(Action(conflict.offer, conflict.remedy))


def _made_for_another_size(text: str, n: int, s: int) -> Markup:
    """Warn if the vector states another N, or if it states none and has a component of at least N."""
    vector = parse_vector(text)
    stated_n, z = vector.n, vector.z[:s]
    if stated_n == n or (stated_n is None and max(z) < n):
        return EMPTY
    origin = f"This vector is for N = {stated_n:,}" if stated_n else "This vector seems to be for a larger N"
    if all(component % 2 for component in z) and is_power_of_two(n) and (not stated_n or stated_n % n == 0):
        return elements.message(
            f"{origin}. At N = {n:,} you can rely on it only if it is an embedded vector, "
            f"which was constructed for a range of sizes that includes {n:,}."
        )
    button = EMPTY
    if stated_n and stated_n <= MAX_N:
        button = elements.action_button(Action(f"Use N = {stated_n:,}", typed.size_settings(stated_n)))
    return elements.message(f"{origin}. At N = {n:,} it may be no better than a random vector.", True, button)


def _common_factor(lattice: Lattice) -> Markup:
    """Warn about the first component that is not coprime to N."""
    for j, component in enumerate(lattice.z, start=1):
        if (common := math.gcd(component, lattice.n)) > 1:
            cause = f"gcd({wording.with_subscript('z', j)}, N) = {common}"
            return elements.message(f"{cause}, so coordinate {j} takes only {lattice.n // common} different values.")
    return EMPTY


def _vector_warnings(values: Values) -> Markup:
    """Return the warnings about the current vector. A vector that a CBC search finds has none."""
    if not (lattice := problem_from(values).given):
        return EMPTY
    size = _made_for_another_size(values["z"], lattice.n, lattice.s) if values["source"] == "typed" else EMPTY
    return size + _common_factor(lattice)


class _Rejection(NamedTuple):
    """An edit that was not applied."""

    message: str
    text: str | None  # what the user typed, which stays in the box
    kept_value: Any  # the setting's value at that time


class Editor:
    """Performs the commands that come from the controls, and remembers the messages to show next to them.

    `part` returns what the display currently shows. A file or a vector is parsed in another thread. During that time
    `is_reading` is true, and afterwards `on_read` is called.
    """

    def __init__(
        self, state: State, part: Callable[[], ShownPart], runtime: Runtime, on_read: Callable[[], object]
    ) -> None:
        self._state, self._part, self._runtime, self._on_read = state, part, runtime, on_read
        self._rejections: dict[str, _Rejection] = {}
        self._vector_without_n: typed.NeedsN | None = None  # kept until the user says which N it is for
        self._last_reading = typed.Reading({})  # its remark is shown as long as its text stays in the boxes
        self.is_reading = False

    def forget(self) -> None:
        """Discard the rejected edits, and any vector that is waiting for its N."""
        self._rejections, self._vector_without_n = {}, None

    def edit(self, key: str, text: str) -> None:
        """Apply the text that a control has sent."""
        part, values = self._part(), self._state.values()
        if key == "z" and key not in part.view(values).own_controls:
            self._read(key, partial(typed.read_typed_vector, text, self._state.n), text)
        elif key.startswith(NAME_BOX):
            self._attempt("pins", partial(pinning.renamed, values, int(key.removeprefix(NAME_BOX)), text))
        elif (key, text) == ("integrand", FROM_PYTHON) and (function := self._state.python_integrand()) is not None:
            self._attempt(key, lambda: {key: function})
        else:
            self._attempt(key, lambda: part.control(key, values).changes(text), text)

    def upload(self, key: str, name: str, data: str) -> None:
        """Read a file that was opened at the control `key`. `data` is its content in Base64."""
        target = "z" if key == "source" else key
        self._read(key, partial(typed.read_file, target, name, base64.b64decode(data), self._state.n))

    def use_current_n(self, key: str) -> None:
        """Accept the vector that did not state its N as a vector for the current N."""
        if self._vector_without_n:
            vector = Vector(self._vector_without_n.z, None)
            self._read(key, partial(typed.read_vector, vector, self._state.n, is_for_n=True))

    def pin(self) -> None:
        self._attempt("pins", partial(pinning.added, self._state.values()))

    def unpin(self, number: str) -> None:
        self._attempt("pins", partial(pinning.removed, self._state.values(), int(number)))

    def _read(self, key: str, read: Callable[[], typed.Reading], text: str | None = None) -> None:
        """Call `read` in another thread, and apply its result. `text` is what the user typed, or None for a file.

        Parsing a megabyte can take seconds, during which the event loop must keep serving the other visitors.
        """

        def changes_from(result: Callable[[], typed.Reading]) -> Values:
            settings, remark = result()
            settings = cleaned(settings, by_label=True)
            if text is None:  # a file may also overwrite other boxes than the one at which it was opened
                remark = f"{remark} {overwriting.upload_message(self._state.values(), settings)}".strip()
            self._last_reading = typed.Reading(settings, remark)
            return settings

        def apply(result: Callable[[], typed.Reading]) -> None:
            try:
                self._attempt(key, partial(changes_from, result), text)
            finally:
                self.is_reading = False
                self._on_read()

        self._vector_without_n, self.is_reading = None, True
        self._runtime.run_in_thread(read, apply)

    def _attempt(self, key: str, changes: Callable[[], Values], text: str | None = None) -> None:
        """Compute and apply the changes. If they are invalid, keep the error's message for the control `key`."""
        self._rejections.pop(key, None)
        try:
            clean = cleaned(changes(), by_label=True)
        except typed.NeedsN as vector:
            self._vector_without_n = vector.with_traceback(None)  # the traceback would keep the whole file in memory
        except ValueError as error:
            self._rejections[key] = _Rejection(wording.in_page_terms(error), text, getattr(self._state, key))
        else:
            self._state.update_exactly(clean)

    def feedback(self, keys: Collection[str], conflict: Conflict | None) -> Feedback:
        """Return the messages for the controls `keys`, which are those on the screen.

        A rejected edit is reported until its setting changes or its control leaves the screen.
        """
        values, feedback = self._state.values(), Feedback(has_function=self._state.python_integrand() is not None)
        # A conflict or a warning is about the lab's settings, so it does not belong next to a view's own control.
        lab_keys = set(keys) - self._part().view(values).own_controls.keys()
        for key, rejection in list(self._rejections.items()):
            if key not in keys or rejection.kept_value != values[key]:
                del self._rejections[key]
                continue
            feedback.messages[key] += elements.message(rejection.message, is_bad=True)
            feedback.marked.add(key)
            if rejection.text is not None:
                feedback.refused[key] = rejection.text
        if conflict and conflict.key in lab_keys:
            feedback.messages[conflict.key] += elements.message(str(conflict), True, remedy_button(conflict))
            feedback.marked.add(conflict.key)
        vector_key = "z" if "z" in keys else "source"
        if vector := self._vector_without_n:
            question = (
                f"{vector.name or 'This vector'} does not say which N it is for. Set N to that value, and then click:"
            )
            button = elements.button(f"It is for N = {values['n']}", "use-n", vector_key)
            feedback.messages[vector_key] += elements.message(question, after=button)
        if "source" in lab_keys and not conflict and values["source"] != "cbc":
            feedback.messages[vector_key] += _vector_warnings(values)
        settings, remark = self._last_reading
        boxes = [key for key in settings if key in keys and isinstance(SETTINGS[key], Text)]
        if remark and boxes and all(settings[key] == values[key] for key in boxes):
            feedback.messages[boxes[0]] += elements.message(remark)
        return feedback


class Stroke:
    """The stroke that the user is drawing, whose points arrive in several messages.

    The whole stroke is always applied to the settings from before it began. The result therefore depends only on the
    last height at each coordinate, and not on how the points were divided among the messages.
    """

    def __init__(self) -> None:
        self._identity: Hashable = None
        self._start: Snapshot | None = None
        self._heights: dict[int, float] = {}

    def continues(self, gesture: Hashable, figure: Figure) -> bool:
        """Return whether points from this gesture belong to the stroke that is being drawn."""
        return gesture is not None and (gesture, figure.key) == self._identity

    def extended(self, gesture: Hashable, figure: Figure, now: Snapshot, points: Sequence[Sequence[float]]) -> Changes:
        """Add (coordinate, weight) points to the stroke, or start a new one, and return the settings to change."""
        if self._start is None or not self.continues(gesture, figure):
            self._identity, self._start, self._heights = (gesture, figure.key), now, {}
        self._heights |= {
            checked_integer("A coordinate", j, 1, MAX_S): checked_float("A weight", height) for j, height in points
        }
        return figure.drag(*self._start, self._heights) if figure.drag and self._heights else {}
