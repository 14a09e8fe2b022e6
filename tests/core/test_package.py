"""What holds for the package as a whole."""

import doctest
import importlib
import pkgutil
import subprocess
import sys

import latticelab as ll

MODULES = [module.name for module in pkgutil.walk_packages(ll.__path__, "latticelab.")]


def test_the_examples_in_docstrings():
    names = {name: getattr(ll, name) for name in ll.__all__}
    results = [doctest.testmod(importlib.import_module(module), extraglobs=names) for module in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 10


def test_the_core_imports_nothing_of_the_dashboard():
    script = f"import sys, {', '.join(MODULES)}; latticelab.warm_up.warm_up(); print(*sys.modules)"
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True, timeout=600)
    loaded = {name.partition(".")[0] for name in output.stdout.split()}
    assert "numba" in loaded
    assert not loaded & {"panel", "param", "holoviews", "bokeh", "latticelab_dashboard"}
