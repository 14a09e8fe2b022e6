"""The view "Compare pins": the weights, vectors, worst-case errors and integration errors of the saved settings.

A pin is a set of settings that the user has saved for comparison. An entry is one of the things compared: a pin, or the
current settings. A reading names a setting that a figure depends on, so that a saved copy of the figure can list it.
"""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from latticelab.support import Floats, map_with_progress
from latticelab.weights import ProductWeights
from latticelab_dashboard.compute.integrand import integrand_controls, integrand_within
from latticelab_dashboard.compute.remaining_work import estimating_remaining_time, find_lattices
from latticelab_dashboard.compute.results import lattice_of
from latticelab_dashboard.plotting import mentions, weight_axis, wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import GREY, OTHERS, RED, SEQUENTIAL, Look
from latticelab_dashboard.plotting.plots import (
    Axis,
    Caption,
    Cells,
    Description,
    Labels,
    Layer,
    Plot,
    Scale,
    Series,
    cell_axis,
)
from latticelab_dashboard.settings.problem import Problem, Values
from latticelab_dashboard.settings.reshaping import coordinate_weights
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments import typed_integral
from latticelab_dashboard.tabs.experiments.phrases import NARROW_FEATURE, formula_with_parameters
from latticelab_dashboard.tabs.experiments.random_runs import RmsError, error_bars, error_span, rms_error, runs_of_each
from latticelab_dashboard.tabs.weights.common import TIE, error_name, error_under
from latticelab_dashboard.tabs.weights.profiles import drag_coordinates

# The components are written as numbers only up to this many rows, and this many digits in a row.
MAX_WRITTEN_S, MAX_WRITTEN_DIGITS = 20, 15
MAX_NAME_LENGTH = 8
_VECTOR_FORMULA = r"z_1,\ z_2,\ \ldots,\ z_s"


class Entry(NamedTuple):
    """One of the compared settings: a pin, or the current settings, which are called "now"."""

    mark: str  # "now", or the pin's number
    name: str
    look: Look
    problem: Problem
    values: Values  # the settings that it overrides

    @property
    def key(self) -> str:
        """The name of the entry's layer in a plot: "now", "pin 1", "pin 2" and so on."""
        return f"pin {self.mark}" if self.mark.isdigit() else self.mark

    @property
    def short_name(self) -> str:
        """The entry's name, shortened to fit beside an axis."""
        return self.name if self.name == self.key else f"{self.mark} {wording.shortened(self.name, MAX_NAME_LENGTH)}"


def _entries(problem: Problem, settings: Settings) -> list[Entry]:
    """Return the entry of the current settings, followed by one entry for each pin."""
    pins = [Entry(str(k + 1), pin.label, OTHERS[k], pin.problem, pin.values) for k, pin in enumerate(settings.pinned)]
    return [Entry("now", "now", GREY, problem, {}), *pins]


def _comparable_entries(problem: Problem, settings: Settings) -> list[Entry]:
    """Return the entries that have the current dimension.

    If a pin equals the current settings, the entry "now" is left out, so that it does not appear twice.
    """
    now, *pins = _entries(problem, settings)
    alike = [pin for pin in pins if pin.problem.s == problem.s]
    return alike if any(pin.problem == problem for pin in alike) else [now, *alike]


def _entry_axis(label: str, entries: list[Entry]) -> Axis:
    return cell_axis(label, len(entries))._replace(names=[entry.mark for entry in entries])


def _listed(names: Sequence[str]) -> str:
    return wording.joined([f"“{name}”" for name in names])


def _left_out(problem: Problem, settings: Settings) -> str:
    """Return a sentence that lists the pins of another dimension, if there are any."""
    if names := [pin.label for pin in settings.pinned if pin.problem.s != problem.s]:
        return f" {_listed(names)} {'is' if len(names) == 1 else 'are'} left out, because the dimension s differs."
    return ""


def _extra_cost(winners: Sequence[str], evaluations: Mapping[str, int]) -> str:
    """Return a sentence that says how many more evaluations a winner uses than the cheapest entry, if it uses more."""
    costly, cheap = max(winners, key=evaluations.__getitem__), min(evaluations, key=evaluations.__getitem__)
    most, fewest = evaluations[costly], evaluations[cheap]
    if most == fewest:
        return ""
    comparison = (
        f"{wording.factor(most / fewest)} times as many evaluations as"
        if most >= 1.1 * fewest
        else "slightly more evaluations than"
    )
    return f" However, “{costly}” uses {comparison} “{cheap}” ({wording.count(most)} versus {wording.count(fewest)})."


def _profiles_caption(problems: Sequence[Problem]) -> Caption:
    """Describe the curves of the coordinate weights."""
    are_products = all(isinstance(problem.weights, ProductWeights) for problem in problems)
    note = (
        "The grey curve (“now”) shows the current weights, and each pin (a saved set of settings) adds a coloured "
        "curve."
    )
    note += "" if are_products else " Only the weights of single coordinates are drawn."
    return Caption(note, r"\gamma_1,\ \gamma_2,\ \ldots,\ \gamma_s", "Drag a grey dot to change that weight.")


def draw_profiles(problem: Problem, settings: Settings) -> Plot:
    """Draw the coordinate weights of every entry. The current weights can be dragged."""
    entries = _entries(problem, settings)
    profiles = [coordinate_weights(entry.problem) for entry in entries]
    y = weight_axis.weight_axis("weight γⱼ", (weight for each in profiles for weight in each))
    count = max(map(len, profiles))
    layers, size = weight_axis.zero_strip(y, count), weight_axis.dot_size(count)
    for entry, weights in zip(entries, profiles, strict=True):
        is_now = entry is entries[0]
        layers += weight_axis.joined(f"{entry.key} line", weights, entry.look.line(width=4 if is_now else 1.6))
        layers += weight_axis.weight_dots(
            entry.key, weights, y, entry.look.dots(size if is_now else 0.7 * size), entry.name
        )
    return Plot(
        cell_axis("coordinate j", count),
        y,
        layers,
        handle="now",
        title="Weights of the pins",
        caption=_profiles_caption([entry.problem for entry in entries]),
    )


def _vectors_caption(differences: Mapping[str, Sequence[int]], is_written: bool) -> Caption:
    """Say where the vectors differ. `differences` maps each pin to the coordinates in which its z is different."""
    if not differences:
        return Caption(
            f"Each {'number' if is_written else 'dot'} is a component of the generating vector z.", _VECTOR_FORMULA
        )
    note = "Each column is a generating vector z. Components that differ from the current z are coloured."
    if firsts := [found[0] for found in differences.values() if found]:
        note += f" The first difference is in {wording.with_subscript('z', min(firsts))}."
    if same := [name for name, found in differences.items() if not found]:
        note += f" No component of {_listed(same)} differs."
    return Caption(note, _VECTOR_FORMULA)


def draw_vectors(problem: Problem, settings: Settings) -> Plot:
    """Draw each entry's generating vector as a column, and colour the components that differ from the current z."""
    entries = _entries(problem, settings)
    lattices = find_lattices(*(entry.problem for entry in entries))
    z, count, differences = np.array(lattices[0].z), max(lattice.s for lattice in lattices), {}
    digits = len(str(max(max(lattice.z) for lattice in lattices)))
    is_written, layers = count <= MAX_WRITTEN_S and digits * len(entries) <= MAX_WRITTEN_DIGITS, list[Layer]()
    for place, (entry, lattice) in enumerate(zip(entries, lattices, strict=True), start=1):
        own, j = np.array(lattice.z), np.arange(1, lattice.s + 1)
        differs = np.append(own[: len(z)] != z[: len(own)], np.ones(len(own[len(z) :]), dtype=bool))
        differences[entry.name] = j[differs].tolist()
        if is_written:
            texts = [str(c) if differs[k] or place == 1 else "=" for k, c in enumerate(own)]
            inks = [entry.look.colour if each else GREY.colour for each in differs]
            layers.append(Labels(entry.key, [place] * len(j), j.tolist(), texts, inks, size=0.85))
        else:
            layers.append(Series(f"{entry.key} same", place, j[~differs], GREY.dots(2), detail=own[~differs]))
            layers.append(Series(entry.key, place, j[differs], entry.look.dots(7), detail=own[differs]))
    rows = [
        (entry.name, j, c)
        for entry, lattice in zip(entries, lattices, strict=True)
        for j, c in enumerate(lattice.z, start=1)
    ]
    return Plot(
        _entry_axis("pin", entries),
        cell_axis("coordinate j", count),
        layers,
        detail="zⱼ",
        title="Generating vectors of the pins",
        caption=_vectors_caption({name: found for name, found in differences.items() if name != "now"}, is_written),
        numbers=dict(zip(("pin", "coordinate j", "zⱼ"), zip(*rows, strict=True), strict=True)),
    )


def _evaluations(now: Problem, tried: Problem) -> int:
    """Count the distinct points of the rule whose error is compared. The shift-averaged error uses the plain rule."""
    return lattice_of(tried).count("plain" if now.criterion == "shift-averaged" else tried.rule, distinct=True)


def _too_few_caption(current: Problem, left_out: str, is_pinned: bool) -> Caption:
    """Explain that a comparison needs two entries, and how to get a second one."""
    note = (
        "This figure compares the generating vectors for different weights, so it needs a pin that differs from the "
        "current settings."
    )
    start = "Change" if is_pinned else "Pin these settings, and then change"
    return Caption(note + left_out, invitation=f"{start} {'z' if current.given else 'the weights'}.")


def _safest_rows(ratios: Floats) -> list[int]:
    """Return the indices of the rows whose largest error ratio is smallest."""
    worst = ratios.max(axis=1)
    return [row for row, ratio in enumerate(worst) if ratio <= (1 + TIE) * worst.min()]


def _ratios_caption(current: Problem, entries: list[Entry], ratios: Floats, left_out: str) -> Caption:
    """Say which vectors are safest, and what they cost. `ratios` has one row for each entry."""
    evaluations = {entry.name: _evaluations(current, entry.problem) for entry in entries}
    worst, winners = ratios.max(axis=1), [entries[row].name for row in _safest_rows(ratios)]
    note = (
        f"Each cell is the {error_name(current)} e of the row’s vector z for the column’s weights γ, divided by the "
        "smallest error in the column. "
    )
    if len(winners) == len(entries):
        note += "All vectors are equally safe: the largest ratio in each row"
    elif len(winners) == 1:
        note += f"The vector of {_listed(winners)} is the safest: the largest ratio in its row"
    else:
        note += f"The vectors of {_listed(winners)} are the safest: the largest ratio in their rows"
    note += f" is {wording.number(worst.min())}.{_extra_cost(winners, evaluations)}"
    if len({entry.problem.n for entry in entries}) > 1:
        note += " The lattices have different N."
    if len({entry.problem.rule for entry in entries}) > 1 and current.criterion == "bound":
        note += " Each vector is used with its own rule."
    return Caption(note + left_out, r"e(z,\gamma)\ /\ \min_{z'}e(z',\gamma)")


def draw_ratios(problem: Problem, settings: Settings) -> Description:
    """Draw the error of each entry's vector under each entry's weights, divided by the best error in its column."""
    entries, left_out = _comparable_entries(problem, settings), _left_out(problem, settings)
    if len(entries) == 1:
        return Description(caption=_too_few_caption(problem, left_out, entries[0].name != "now"))
    count, names = len(entries), [entry.name for entry in entries]
    judges = [partial(error_under, problem, weights=entry.problem.weights) for entry in entries]
    with estimating_remaining_time((entry.problem, judge) for judge in judges for entry in entries):
        errors = np.transpose(map_with_progress(lambda judge: [judge(entry.problem) for entry in entries], judges))
    if not errors.any():
        raise ValueError("All of these weights are 0, so every error is 0.")
    ratios = np.divide(errors, errors.min(axis=0), out=np.zeros_like(errors), where=errors > 0)
    scale = Scale("error ratio", SEQUENTIAL, 1, max(float(ratios.max()), 1.1), log=True)
    x, y = [0.53, count + 0.47, count + 0.47, 0.53, 0.53], 1 + 0.48 * np.array([-1, -1, 1, 1, -1])
    frames = [Series("safest", x, row + y, RED.line(width=3), guide=True) for row in _safest_rows(ratios)]
    return Plot(
        _entry_axis("weights of pin", entries),
        cell_axis("vector of pin", count)._replace(names=[entry.short_name for entry in entries]),
        [Cells("ratios", ratios, scale, written=True), *frames],
        caption=_ratios_caption(problem, entries, ratios, left_out),
        title="Error of each pin’s vector under each pin’s weights",
        numbers={
            "vector": np.repeat(names, count),
            "weights": names * count,
            "error": errors.ravel(),
            "error over the best": np.where(errors > 0, ratios, np.nan).ravel(),
        },
    )


def _integral_caption(
    found: Mapping[str, RmsError], evaluations: Mapping[str, int], settings: Settings, is_exact: bool, objection: str
) -> Caption:
    """Say which entries have the smallest error and at what cost, or show the `objection` to a typed integral."""
    best = min(found, key=lambda name: found[name].error)
    leaders = [name for name in found if not found[best].beats(found[name])]
    cost, runs = _extra_cost(leaders, evaluations), settings.shifts
    if objection:
        note = objection
    elif all(each.error <= each.floor for each in found.values()):
        note = "Only rounding errors remain" + ("." if is_exact else f", unless all runs miss {NARROW_FEATURE}.")
    elif len(found) == 1:
        note = (
            f"The dot is the integration error, measured with {runs} random shifts. The bar shows how much the error "
            "may vary by chance."
        )
    elif len(leaders) == 1:
        note = f"{_listed(leaders)} has the smallest error on the integrand, and the difference is significant.{cost}"
    elif len(leaders) == len(found):
        note = f"Each dot is an integration error. The differences between the dots may be due to chance.{cost}"
    else:
        note = f"{_listed(leaders)} have the smallest errors. The differences among them may be due to chance.{cost}"
    if is_exact:
        return Caption(note, formula_with_parameters(settings, rf"\text{{error of {runs} runs}}"))
    return Caption(note, rf"\text{{standard deviation of {runs} runs}}")


def draw_integral(problem: Problem, settings: Settings) -> Plot:
    """Draw the root mean square error of each entry's randomly shifted rule on the selected integrand."""
    entries, integrand = _comparable_entries(problem, settings), integrand_within(problem, settings)
    runs = runs_of_each(integrand, [entry.problem for entry in entries], settings)
    errors = [rms_error(each, integrand) for each in runs]
    found = {entry.name: error for entry, error in zip(entries, errors, strict=True)}
    objection = typed_integral.objection(runs, integrand, settings)
    # A random shift separates the points that would otherwise coincide, so all of them count.
    evaluations = {entry.name: lattice_of(entry.problem).count(entry.problem.rule) for entry in entries}
    columns = dict(zip(("error of one run", "low", "high"), zip(*found.values(), strict=True), strict=False))
    return Plot(
        _entry_axis("pin", entries),
        Axis("root mean square error", log=True, span=error_span(errors)),
        list(error_bars({entry.key: entry.look for entry in entries}, errors)),
        caption=_integral_caption(found, evaluations, settings, integrand.exact is not None, objection),
        title="Integration errors of the pins",
        numbers={"pin": list(found)} | columns,
    )


def _describe_entries(entries: list[Entry], readings: list[Reading], settings: Settings) -> list[Reading]:
    """Return the lines for a saved figure's footer that give the name and the settings of each compared entry.

    `readings` selects which settings are listed. If there are no pins, `readings` is returned unchanged.
    """
    found = list[Reading]()
    for entry in entries:
        name = entry.name if entry.name == entry.key else f"{entry.key}, {entry.name}"
        found.append(mentions.other_problem(name, readings, settings, entry.values))
    return found if settings.pinned else readings


def _read_all(*readings: Reading) -> mentions.Reader:
    return lambda problem, settings: _describe_entries(_entries(problem, settings), list(readings), settings)


def _read_ratios(problem: Problem, settings: Settings) -> list[Reading]:
    if len(entries := _comparable_entries(problem, settings)) == 1:
        return []
    if problem.criterion == "shift-averaged":
        judged = Mention("source", "Compared by the shift-averaged error", "shift-averaged")
        return [judged, *_describe_entries(entries, [mentions.weights, mentions.lattice], settings)]
    return [mentions.space, *_describe_entries(entries, ["rule", mentions.weights, mentions.lattice], settings)]


def _read_integral(problem: Problem, settings: Settings) -> list[Reading]:
    entries = _describe_entries(_comparable_entries(problem, settings), ["rule", mentions.lattice], settings)
    return [*integrand_controls(settings), "shifts", "seed", *entries]


FIGURES = (
    Figure(
        "pinned-profiles",
        "Weights",
        draw_profiles,
        drag=drag_coordinates,
        reads=(_read_all("s", mentions.coordinate_weights),),
    ),
    Figure("pinned-vectors", "Vectors", draw_vectors, width=0.85, reads=(_read_all(mentions.lattice),)),
    Figure("pinned-errors", "Error ratios", draw_ratios, width=1.3, reads=(_read_ratios,)),
    Figure("pinned-integral", "Integral", draw_integral, width=0.9, reads=(_read_integral,)),
)
