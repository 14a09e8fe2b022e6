"""A saved figure names every setting that affects its data, and no other.

The test changes one setting at a time, and watches both the figure's data and what a saved copy says. It knows nothing
of the figures' declarations.
"""

import random
from collections import ChainMap, defaultdict
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache, partial
from math import gcd

import numpy as np
import pytest

from latticelab import Lattice
from latticelab.error import cbc_criterion
from latticelab_dashboard import Explorer
from latticelab_dashboard.authoring import Look, Plot
from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.compute import results
from latticelab_dashboard.export import origin as origins
from latticelab_dashboard.export.origin import mentions_in, origin_of
from latticelab_dashboard.plotting.mentions import lattice
from latticelab_dashboard.settings.declarations import DEFAULTS, FIGURE_KEYS, SETTINGS, cleaned
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings, take_snapshot
from support.catalogue import ALL_FIGURES, ALL_LESSONS, ALL_VIEWS, FIGURES, SUMMARY
from support.drawing import finished

START = DEFAULTS | {
    "n": 61,
    "s": 3,
    "c": 4,
    "reach": 6,
    "shifts": 8,
    "across": 2,
    "up": 3,
    "component": 3,
    "z": "1, 11, 25",
}
PIN = "n=31&s=3&source=korobov&a=7&name=Mine"
CASES = [
    {},
    {"source": "typed", "transformed": True, "function": "typed", "split_f": "typed", "before": "z=1,5,7"},
    {"source": "korobov", "profile": "pod", "integrand": "formula", "formula": "prod(1+x^2/j)"},
    {"source": "fibonacci", "n": 34, "s": 2, "profile": "list", "gammas": "0.1, 1, 9, 1", "integrand": "f2"},
    {"source": "shift-averaged", "profile": "geometric", "any_wave": True},
    {"pins": PIN, "against": "1", "profile": "general"},
    {"source": "typed", "n": 128},  # an embedded vector
    *({"check": check, "alpha": 4} for check in SETTINGS["check"].options),
]
# A check names the inputs on which it was run, even where the statement says that the outcome is the same for all. For
# these figures and statements, only the omission of a setting is a fault.
SAME_OUTCOME = ("check-list", "count", "sym-bound", "mean")
# These run the real CBC inside the core, where a setting changes the vector only in some cases. A setting that they
# name has to affect the data in at least one case, and they get further cases in which the search has more choice.
REAL_SEARCH = ("integration-errors", "race-errors", "weights-gain")
ROOMY_CASES = [
    {"s": 8, "reach": 7, "c": 1, "p": 1, "rule": "plain"},
    {"s": 4, "profile": "list", "gammas": "0.01, 1, 0.001, 2", "rule": "plain"},
]
MOVES = {
    "rule": ["plain", "symmetrized"],
    "alpha": [1, 3],
    "space": ["cos", "kor"],
    "family": ["powers"],
    "n": [21, 43],
    "s": [1, 2, 4],
    "profile": ["constant", "pod"],
    "c": [30, 0.001],
    "p": [0, 9],
    "q": [2, 0.01],
    "gammas": ["0.01, 9, 9, 9"],
    "ranked": [True],
    "orders": ["9, 0.001, 900, 1", "1, 0, 1, 1"],
    "factors": ["0.01, 9, 9, 9"],
    "sets": ["1: 3; 2: 1; 3: 5; 1,3: 9; 1,2,3: 1"],
    "source": ["cbc", "korobov", "shift-averaged"],
    "a": [5, 2],
    "z": ["1, 7, 19", "3, 5, 29"],
    "against": ["nothing"],
    "before": ["source=korobov&a=3", "z=1,17,24"],
    "coordinates": ["1, 3"],
    "across": [1],
    "up": [1],
    "fold": [0.5],
    "shift_across": [0.5],
    "shift_up": [0.5],
    "wave": ["1, 1", "61, 0"],
    "any_wave": [True],
    "component": [1],
    "transformed": [True, False],
    "y": [0.6],
    "y_across": [0.6],
    "y_up": [0.6],
    "row": [3],
    "terms": [5],
    "axis": ["evaluations"],
    "reach": [7],
    "function": ["exp"],
    "polynomial": ["1, 2, 0, 5, 1"],
    "violation": [0.5],
    "seed": [1],
    "split_f": ["typed", "odd"],
    "split_even": [1],
    "split_q": [2],
    "split_a": ["3, 1, 4"],
    "floats": [True],
    "printed": [True],
    "derivative": [1],
    "check": ["lemma-5", "count"],
    "broken": [True],
    "integrand": ["bivariate"],
    "c1": [2],
    "c2": [2],
    "decay": [1],
    "formula": ["x1+x2^3"],
    "exact": ["0.3"],
    "shifts": [9],
    "panel": [],  # the panels are too slow to draw here, and have a test of their own below
    "stop": [1, 2],
    "example": [2],
    "answers": [],  # an exercise's controls are moved below
    # Each setting of the pin is a setting of its own.
    "pins": [""],
    "pins: a": [PIN.replace("a=7", "a=3")],
    "pins: n": [PIN.replace("n=31", "n=23")],
    "pins: p": [PIN + "&p=0"],
    "pins: rule": [PIN + "&rule=plain"],
    "pins: space": [PIN + "&space=cos"],
}


@cache
def sensitive_search(n, s, weights, rule, alpha, criterion):
    """Return a lattice whose vector changes with every input of CBC.

    At a small N the real search often finds the same vector for different weights, which would hide that they matter.
    """
    inputs = repr((type(weights), content(weights), cbc_criterion(rule, alpha, criterion)))
    units = [unit for unit in range(1, n) if gcd(unit, n) == 1]
    return Lattice(n, [1, *random.Random(inputs).choices(units, k=s - 1)])


@pytest.fixture(autouse=True)
def without_cbc(monkeypatch):
    monkeypatch.setattr(results, "cached_cbc", sensitive_search)


@cache
def state(items):
    return take_snapshot(START | cleaned(dict(items)))


def content(value):
    """Turn a description's parts into something comparable, leaving out colours and markers."""
    if isinstance(value, np.ndarray):
        return value.tobytes()
    if isinstance(value, Look):
        return None
    if isinstance(value, dict):
        return content(list(value.items()))
    if isinstance(value, list | tuple):
        return [part if type(part) is str else content(part) for part in value]  # a palette has hundreds of strings
    return content(list(vars(value).values())) if is_dataclass(value) else repr(value)


def data_of(description):
    """Return what a picture or a CSV file holds. Neither has the caption."""
    shown = (description.x, description.y, description.layers) if isinstance(description, Plot) else description.tables
    return content([shown, description.numbers])


class LazyValues(Mapping):
    """Replaces the result of `Settings.values`, and reads a setting only when it is asked for."""

    def __init__(self, settings):
        self.settings = settings

    def __getitem__(self, key):
        if key not in FIGURE_KEYS:
            raise KeyError(key)
        return getattr(self.settings, key)

    def __iter__(self):
        return iter(FIGURE_KEYS)

    def __len__(self):
        return len(FIGURE_KEYS)


def spy(watched, place, read):
    """Return a `__getattribute__` that records in `read` each field of `watched` that is read, and its value."""
    names = {field.name for field in fields(watched)}

    def get(self, name):
        value = object.__getattribute__(self, name)
        if self is watched and name in names:
            read[place, name] = value
        elif self is watched and name == "pinned":  # it is computed from `pins` only once, and then stored
            read[place, "pins"] = self.pins
        return value

    return get


def cached_by_fields_read(function):
    """Cache a function of a snapshot. A result is reused if all the fields that its call read are still the same.

    Most moves change a setting that a figure never reads, so this keeps the test quick.
    """
    known = defaultdict(dict)  # the fields that were read → their values → the result

    def cached(snapshot):
        for names, outcomes in known.items():
            if (values := tuple(getattr(snapshot[place], name) for place, name in names)) in outcomes:
                return outcomes[values]
        read = {}
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Settings, "values", lambda settings: ChainMap({}, LazyValues(settings)))
            for place, kind in enumerate((Problem, Settings)):
                patch.setattr(kind, "__getattribute__", spy(snapshot[place], place, read), raising=False)
            result = function(snapshot)
        known[tuple(read)][tuple(read.values())] = result
        return result

    return cached


def faults_of(figure, cases=CASES, moves=MOVES):
    faults, idle, effective = [], [], set()

    @cached_by_fields_read
    def drawing(snapshot):
        try:
            description = finished(figure, snapshot)
        except ValueError:
            return None
        return description, data_of(description)

    mentions = cached_by_fields_read(partial(mentions_in, ShownPart(), figure))

    @cache
    def saved_from(snapshot):
        """Return the data, the words and the file's name, or None if there is no figure."""
        if not (found := drawing(snapshot)):
            return None
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(origins, "mentions_in", lambda part, figure, snapshot: mentions(snapshot))
            patch.setattr(origins, "link_of", lambda values: "")  # a link has all settings, so it is not compared
            origin = origin_of(ShownPart(), figure, snapshot, found[0])
        return found[1], (origin.title, origin.settings), origin.name

    def saved(changes):
        lab, conflict = state(tuple(changes.items()))
        return None if conflict else saved_from(figure.inputs(lab))

    for case in cases:
        if not (before := saved(case)):
            continue
        for name, options in moves.items():
            key = name.partition(":")[0]
            if key != name and key not in case:
                continue
            after = filter(None, (saved(case | {key: option}) for option in options))
            changes = [tuple(old != new for old, new in zip(before, each, strict=True)) for each in after]
            if any(data and not (words and file_name) for data, words, file_name in changes):
                faults.append(f"{name} affects the data but is not named, at {case}")
            if any(data for data, *_ in changes):
                effective.add(name)
            elif any(words or file_name for _, words, file_name in changes):
                idle.append((name, case))
    for name, case in idle:
        has_same_outcome = figure.key in SAME_OUTCOME or case.get("check") in SAME_OUTCOME
        if not has_same_outcome and not (figure.key in REAL_SEARCH and name in effective):
            faults.append(f"{name} is named but does not affect the data, at {case}")
    assert any(map(saved, cases)), "The figure was never drawn."
    return faults


def test_every_setting_is_moved():
    assert {name.partition(":")[0] for name in MOVES} == set(FIGURE_KEYS)


@pytest.mark.slow
@pytest.mark.parametrize("figure", [SUMMARY, *FIGURES.values()], ids=lambda figure: figure.key)
def test_a_lab_figure_names_exactly_the_settings_that_affect_it(figure):
    has_statements = figure.key in ("sides", "side-values")
    cases = [case for case in CASES if has_statements or "check" not in case]
    faults = faults_of(figure, cases + ROOMY_CASES if figure.key in REAL_SEARCH else cases)
    assert not faults, "\n".join(faults)


@pytest.mark.slow
@pytest.mark.parametrize("key", ALL_LESSONS)
def test_a_lesson_names_exactly_its_controls(key):
    lesson, moves = ALL_LESSONS[key], dict(MOVES)
    for control in getattr(lesson, "controls", ()):
        moves[f"answers: {control.key}"] = [lesson.answered("", {control.key: each}) for each in control.options[:3]]
    assert not faults_of(ALL_VIEWS[key].figures[0], [{"answers": "exercise-vector.a=3"}], moves)


def test_a_wrong_declaration_is_noticed():
    faults = " ".join(faults_of(FIGURES["plain-points"]._replace(reads=(lattice, "row")), [{}]))
    assert "fold affects the data but is not named" in faults
    assert "row is named but does not affect the data" in faults


def words_under(key, **settings):
    figure = ALL_FIGURES[key]
    snapshot = figure.inputs(take_snapshot(Explorer(**settings).values())[0])
    return " · ".join(origin_of(ShownPart(), figure, snapshot, finished(FIGURES["slice"], snapshot)).settings)


@pytest.mark.parametrize(
    ("key", "settings", "said", "unsaid"),
    [
        ("rule-errors", {"z": [1, 5], "n": 127}, "at each N: CBC’s choice for each rule", "1, 5"),
        ("rule-errors", {"pins": PIN}, "Mine [Rule: tent; Space: Sobolev; Smoothness α: 2; Dimension s: 3", "Korobov"),
        ("pinned-vectors", {"pins": PIN}, "Korobov’s a: 7", "source="),
        ("plain-points", {"z": [1, 5], "n": 127}, "Generating vector z: (1, 5)", "CBC"),
        ("plain-points", {}, "CBC’s choice for the tent rule", "Rule:"),
        ("dual-wave", {"wave": "2, 3", "any_wave": True}, "Frequency k = (2, 3)", "Any frequency"),
        ("heatmap", {}, "Space: Sobolev", "tent"),
        ("bounds", {}, "Rule: tent", "Points N"),
        ("estimate", {"integrand": "bivariate", "s": 5}, "Dimension s: 2", "Dimension s: 5"),
        ("paper-figure", {"panel": "2f"}, "Exponent c₂: 2 · Decay of ωⱼ: 3 · Dimension s: 100", "c₁"),
        ("exercise-vector-figure", {}, "Component z₂: 3", "Korobov"),
    ],
)
def test_the_words_under_a_figure(key, settings, said, unsaid):
    words = words_under(key, **settings)
    assert said in words
    assert unsaid not in words
