"""Lecture 3 builds a figure with hv.DynamicMap, and says that its dots stay under the lab's curves."""

import holoviews as hv
import nbformat
import numpy as np
import panel as pn
import pytest
from scipy.integrate import quad

import latticelab as ll
from latticelab_dashboard import Explorer
from support.servers import ROOT


@pytest.fixture(scope="module")
def lecture():
    cells = nbformat.read(ROOT / "notebooks" / "3-tent-and-symmetrization.ipynb", as_version=4).cells
    names = {"hv": hv, "np": np, "pn": pn, "ll": ll, "Explorer": Explorer}
    hv.extension("bokeh")
    for cell in cells:
        if cell.cell_type == "code" and "own_errors" in cell.source:
            exec(cell.source, names)
    return names


@pytest.mark.slow
@pytest.mark.parametrize("rule", ["plain", "tent", "symmetrized"])
def test_the_dots_stay_under_their_rules_curve(lecture, rule):
    [curve] = (element for element in lecture["lab"].holoviews() if element.label.startswith(rule))
    for t in (0.5, 2.0, 6.0):
        dots = lecture["own_errors"](rule, 2, t)
        np.testing.assert_array_equal(dots["x"], curve["x"])
        assert ((dots["y"] > 1e-9) & (dots["y"] < curve["y"])).all()


@pytest.mark.slow
def test_the_dots_are_errors_over_the_sobolev_norm(lecture):
    mean, slope, bend = (quad(lambda x, k=k: (2**k * np.exp(2 * x)) ** (1 + k // 2), 0, 1)[0] for k in range(3))
    error = np.exp(2 * ll.fibonacci_lattice(13).points().sum(axis=1)).mean() - mean**2
    assert lecture["own_errors"]("plain", 2, 2.0)["y"][0] == pytest.approx(abs(error) / (mean**2 + slope**2 + bend))
