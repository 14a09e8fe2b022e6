"""What the page says about a vector, a file or an axis, and for how long."""

import base64
import math

import pytest

import latticelab as ll
from support.drawing import drawn
from support.screens import controller_of, markup_of, words_of

LONG = [1, *range(1001, 8199, 2)]


def opened(key, text, name="mine.txt", **settings):
    controller = controller_of(**settings)
    controller.perform([["upload", key, name, base64.b64encode(text.encode()).decode()]])
    return controller


def after(controller, **texts):
    controller.perform([["edit", key, str(text)] for key, text in texts.items()])
    return words_of(controller.screen())


def vector_file(n, z):
    return "\n".join(["# lattice", *map(str, [len(z), n, *z])])


def test_a_long_vector_says_that_it_was_cut_and_warns_at_another_n():
    controller = opened("source", vector_file(2**13 * 2, LONG), part="summary", controls=("source", "z"), c=0)
    state = controller.state
    assert (state.n, state.s, state.family, state.lattice.z) == (2**14, 100, "powers", tuple(LONG[:100]))
    assert "Only the first 100 of 3,600 components" in after(controller)
    assert "This vector" not in after(controller, s=3)
    assert "for N = 16,384. At N = 512 you can rely on it only if it is an embedded vector" in after(controller, n=512)
    assert "for N = 16,384. At N = 1,021 it may be no better than a random vector. Use N = 16,384" in after(
        controller, n=1021
    )
    assert "made for N = 16,384" in words_of(controller.screen(), "card summary")
    assert "n=16384&amp;family=powers" in markup_of(controller.screen())
    assert "3,600" not in after(controller, z="1, 29")
    assert "seems to be for a larger N" in after(controller, n=13)


@pytest.mark.parametrize(
    ("own", "n", "family"),
    [(1021, 1021, "primes"), (144, 144, "fibonacci"), (100, 100, "powers"), (2**24, 64, "powers")],
)
def test_n_and_its_kind_follow_the_file(own, n, family):
    state = opened("source", vector_file(own, [1, 7]), part="kernel", n=64, family="powers").state
    assert (state.n, state.family) == (n, family)


def test_a_vector_past_the_limit_gets_the_largest_n_that_divides_its_own():
    assert opened("source", vector_file(3**14, [1, 7]), part="kernel").state.n == 3**12


def test_a_file_without_n_keeps_the_one_that_it_is_given():
    controller = opened("source", "\n".join(map(str, LONG)), part="kernel", controls=("source", "z"), n=2**14)
    controller.perform([["use-n", "z"]])
    assert "3,600 components" in after(controller)
    assert "This vector is for N = 16,384" in after(controller, n=509)


def test_a_vector_that_clashes_with_n_is_kept_until_n_suits_it():
    controller = controller_of("summary", ("source", "z", "n"))
    assert "is 0 modulo N = 127" in after(controller, z="1, 127")
    assert "modulo" not in after(controller, n=251)
    assert controller.state.lattice == ll.Lattice(251, [1, 127])


@pytest.mark.parametrize(
    ("text", "weights", "words"),
    [
        ("gamma\n0.5\n0.25", ll.PODWeights([1, 2], [0.5, 0.25]), "read as the coordinate weights γ."),
        ("j;γ\n1;0,5\n2;0,25", ll.PODWeights([1, 2], [0.5, 0.25]), "read as the coordinate weights γ."),
        ("Gamma\n3\n4", ll.PODWeights([3, 4], [5, 6]), "read as the order weights Γ."),
        ("order,Gamma\n1,3\n2,4", ll.PODWeights([3, 4], [5, 6]), "read as the order weights Γ."),
        ("3\n4", ll.PODWeights([3, 4], [5, 6]), "weights Γ. If they are the coordinate weights γ, write “gamma” in"),
    ],
)
def test_under_pod_a_list_goes_where_its_heading_says(text, weights, words):
    controller = opened("orders", text, profile="pod", factors="5, 6", s=2)
    assert controller.state.weights == weights
    assert words in after(controller)


@pytest.mark.parametrize(("text", "is_cut"), [("0.5\n" * 250, True), ("0.5\n" * 100, False), ("product:0.5", False)])
def test_weights_say_that_they_were_cut(text, is_cut):
    words = after(opened("gammas", text, profile="list"))
    assert ("were kept" in words) == ("Only the first 100 of 250 weights were kept" in words) == is_cut


@pytest.mark.parametrize(("text", "value"), [("pi/4", math.pi / 4), ("e-2", math.e - 2), ("2^-s", 1 / 16)])
def test_the_exact_integral_may_be_a_formula(text, value):
    [table] = drawn("estimate", formula="prod(x)", exact=text).tables
    assert float(table.rows[1][1]) == pytest.approx(value, abs=1e-4)


def test_the_sliders_of_the_axes_name_the_coordinates_that_are_drawn():
    controller = controller_of("plain-points", across=2, up=2)
    state, part = controller.state, controller.setup.part
    for edit in ({}, {"up": 2}, {"up": 1}, {"across": 1}, {"across": 4}, {"s": 3}, {"across": 3}, {"s": 2}, {"up": 2}):
        after(controller, **edit)
        plot, shown = controller.jobs["plain-points"].shown[0].description, state.values()
        for key, axis in (("across", plot.x), ("up", plot.y)):
            assert axis.label == "x" + "₀₁₂₃₄"[part.control(key, shown).value()]
            assert part.control(key, shown).value() == edit.get(key, part.control(key, shown).value())
    alone = state.values() | {"s": 1}
    component = part.control("component", alone)
    assert (component.value(), list(component.options())) == (1, ["1"])
