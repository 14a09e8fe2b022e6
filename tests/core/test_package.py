"""What holds for the package as a whole."""

import doctest
import importlib
import inspect
import pickle
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import latticelab as ll

MODULES = [module.name for module in pkgutil.walk_packages(ll.__path__, "latticelab.")]


def test_the_examples_in_docstrings():
    names = {name: getattr(ll, name) for name in ll.__all__}
    results = [doctest.testmod(importlib.import_module(module), extraglobs=names) for module in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 10


@pytest.mark.slow
def test_the_core_imports_nothing_of_the_dashboard():
    script = f"import sys, {', '.join(MODULES)}; latticelab.warm_up.warm_up(); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, timeout=600)
    loaded = {name.partition(".")[0] for name in output.stdout.split()}
    assert "numba" in loaded
    assert not loaded & {"panel", "param", "holoviews", "bokeh", "latticelab_dashboard"}


def test_pickles_of_format_version_1_open_whole():
    """The file was written by commit 632d7be."""
    lattice, *stored = pickle.loads((Path(__file__).parent / "stored" / "version-1.pickle").read_bytes())
    made = [
        ll.ProductWeights([1, 0.5, 0.25]),
        ll.PODWeights([1, 2, 6], [1, 0.5, 0.25]),
        ll.GeneralWeights({(1,): 1, (2,): 0.5, (1, 3): 0.25}),
    ]
    assert lattice == ll.Lattice(127, (1, 29, 54))
    assert stored == made
    assert list(map(hash, stored)) == list(map(hash, made))
    for old, new in zip(stored, made, strict=True):
        assert ll.worst_case_error(lattice, old, "tent", alpha=2) == ll.worst_case_error(lattice, new, "tent", alpha=2)


def sections_of(item):
    _, *parts = re.split(r"^(\w+)\n-{3,}$", inspect.getdoc(item), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def assert_lists_its_parameters(item):
    lines = re.findall(r"^(\w[\w, ]*) : .+\n {4}\S", sections_of(item)["Parameters"], re.MULTILINE)
    assert ", ".join(lines).split(", ") == list(inspect.signature(item).parameters)


@pytest.mark.parametrize("name", ll.__all__)
def test_the_help_of_everything_public(name):
    item = getattr(ll, name)
    assert_lists_its_parameters(item)
    needed = {"Notes", "References"} if inspect.isclass(item) else {"Returns", "Notes", "References"}
    assert {heading for heading, text in sections_of(item).items() if text.strip()} >= needed


@pytest.mark.parametrize(
    "method",
    [
        *(getattr(ll.Lattice(5, [1]), name) for name in ("count", "points", "project", "restrict", "dual")),
        *(getattr(ll.PODWeights([1]), name) for name in ("of", "project")),
    ],
    ids=lambda method: method.__qualname__,
)
def test_the_help_of_the_documented_methods(method):
    assert_lists_its_parameters(method)
    assert sections_of(method)["Returns"].strip()
