"""A lecturer's own file, with the manual's example as its content."""

import runpy
from dataclasses import replace

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np
import pytest

import latticelab as ll
from latticelab_dashboard import Explorer, authoring, cli
from latticelab_dashboard.authoring.from_holoviews import plot_from
from latticelab_dashboard.content.catalogue import BUILT_IN
from latticelab_dashboard.settings.links import read_link
from support.reading import DOCS, LESSONS
from support.screens import columns_of, markup_of, words_of


@pytest.fixture
def lessons(tmp_path):
    (path := tmp_path / "lessons.py").write_text(LESSONS, encoding="utf-8")
    return path


def controller(explorer):
    return explorer.__panel__()._controller


def test_the_manual_names_all_that_the_module_offers():
    manual = (DOCS / "authoring.md").read_text("utf-8")
    assert not [name for name in authoring.__all__ if f"lab.{name}" not in manual and f"`{name}" not in manual]


def test_each_kind_of_piece_is_a_part_and_leaks_into_no_other_explorer(lessons):
    pieces, parts = runpy.run_path(str(lessons)), BUILT_IN.parts
    figure = controller(Explorer(pieces["FIGURE"], ["s"], s=6))
    np.testing.assert_array_equal(columns_of(figure.screen(), "components")["scatter 1"]["y"], ll.cbc(127, 6).z)
    assert "lie in 12 rows" in words_of(controller(Explorer(pieces["CHAPTER"], stop=6)).screen())
    exercise = controller(Explorer(pieces["EXERCISE"]))
    assert "Not yet. The points lie in 5 of 30 rows" in words_of(exercise.screen())
    exercise.perform([["edit", "a", "7"]])
    assert 'data-solved="all-rows"' in markup_of(exercise.screen())
    assert Explorer(authoring.Scene("Mine", "Look.", {"view": "dual", "z": "1, 5"}), n=13).lattice == ll.Lattice(
        13, [1, 5]
    )

    assert BUILT_IN.parts == parts and "all-rows" not in Explorer().param.view.objects
    with pytest.raises(ValueError, match="unknown"):
        Explorer("common-factors")


def test_an_own_chapter_shares_its_state_with_a_built_in_part_and_opens_the_lab(lessons):
    other = Explorer("summary")
    own = controller(Explorer(runpy.run_path(str(lessons))["CHAPTER"], state=other))
    own.perform([["lab"]])
    assert other.lattice == ll.Lattice(24, [1, 9])
    own.perform([["undo"]])
    assert (own.state.view, other.n, Explorer(state=own.state).view) == ("common-factors", 127, "rules")


def test_a_file_adds_all_its_pieces_and_no_link_can_name_one(lessons):
    shown = controller(Explorer(add=lessons, view="components-view"))
    catalogue = shown.setup.part.catalogue
    added = {"components", "components-view", "common-factors", "common-factors-figure", "all-rows", "all-rows-figure"}
    assert set(catalogue.parts) - set(BUILT_IN.parts) == {*added, "added-lessons", "added-figures"}
    assert catalogue.scenes.keys() - BUILT_IN.scenes.keys() == {"Ten components"}
    assert "The generating vector" in words_of(shown.screen())
    assert "not a setting" in read_link({"add": str(lessons)}, BUILT_IN.outline).messages[0]


@pytest.mark.parametrize(
    ("old", "new", "marker", "cause"),
    [
        ("def rows(problem, settings):", "def rows(problem settings):", "def rows", "SyntaxError"),
        ("lab.lattice_of(problem).points()", "lab.lattice(problem).points()", "lab.lattice(", "no attribute 'lattice'"),
        ("len(np.unique(plot.layers[0].y))", "1 // (settings.stop - 7)", "settings.stop - 7", "ZeroDivisionError"),
        ('key="common-factors"', 'key="folding"', "CHAPTER =", "'folding' is taken"),
        ('key="all-rows"', 'key="common-factors"', "EXERCISE =", "'common-factors' is taken"),
        ('key="all-rows"', 'key="All rows"', "EXERCISE =", "cannot stand in a link"),
        ('"n": 24', '"N": 24', "CHAPTER =", "'N' is not a setting"),
        ("text=text", 'text="Words."', "CHAPTER =", "`text` must be a function"),
        ('lab.Answer("8", True,', '("8", True,', "CHAPTER =", "`answers` must be a list of Answer"),
        ("    return [[", "    [[", "CHAPTER =", "`text` must return a list of paragraphs, not None"),
        ('"#2B8AD1"', '"bleu"', "CHAPTER =", "colour 'bleu' is unknown"),
        ("caption=caption", 'caption="Rows."', "CHAPTER =", "caption must be Caption"),
        ("return lab.Verdict(", "return (", "EXERCISE =", "`judge` returns must be Verdict"),
        ("start=5", "start=9", "CHAPTER =", "`start` counts"),
        ('    label="Every row",\n', "", "EXERCISE =", "'label'"),
        ('Control("a"', 'Control("b"', "EXERCISE =", "'b' is unknown"),
        ("start=6", "start=1", "EXERCISE =", "not on offer"),
        ("options=range(2, 30)", "options=range(30)", "EXERCISE =", "z₂ = 0 is not allowed"),
        (
            'hv.Scatter((range(1, problem.s + 1), z), "j", "zⱼ").opts(size=12, ',
            "hv.Bars(z).opts(",
            "FIGURE =",
            "Bars cannot",
        ),
        ("    return hv.Scatter", "    hv.Scatter", "FIGURE =", "not NoneType"),
        ('"components-view"', '"component"', "SCENE =", "'component' is unknown"),
        ('"Ten components"', '"Folding a lattice"', "SCENE =", "another scene's"),
    ],
)
def test_a_mistake_is_told_with_its_line_before_anything_is_served(lessons, monkeypatch, old, new, marker, cause):
    assert old in LESSONS
    lessons.write_text(text := LESSONS.replace(old, new), encoding="utf-8")
    line = text[: text.index(marker)].count("\n") + 1
    monkeypatch.setattr(cli.serve, "bind_sockets", None)
    with pytest.raises(SystemExit, match=rf"^latticelab: lessons\.py, line {line}: .*{cause}"):
        cli.main(["--add", str(lessons)])


def test_a_lone_string_is_one_paragraph_and_an_array_can_hold_the_options(lessons):
    pieces = runpy.run_path(str(lessons))
    chapter = replace(pieces["CHAPTER"], text=lambda problem, settings, plot: "Just this.")
    assert controller(Explorer(chapter)).screen()["story"] == "<p>Just this.</p>"
    exercise = replace(pieces["EXERCISE"], controls=[authoring.Control("a", "z₂", 7, np.arange(2, 30))])
    assert "Solved" in words_of(controller(Explorer(exercise)).screen())


@pytest.mark.parametrize(("text", "cause"), [(None, "not a Python file that exists"), ("x = 1", "holds no Chapter")])
def test_a_file_without_lessons_is_refused(tmp_path, text, cause):
    if text:
        (tmp_path / "mine.py").write_text(text)
    with pytest.raises(ValueError, match=cause):
        Explorer(add=tmp_path / "mine.py")


def test_holoviews_elements_keep_their_data_and_their_options():
    x = np.array([1, 10, 100])
    curve = hv.Curve((x, 1 / x), "N", "error", label="fall").opts(
        color="red", line_dash="dashed", logy=True, backend="bokeh"
    )
    plot = plot_from((curve * hv.Points([(1, 2)])).opts(logx=True, xlim=(1, 200), backend="bokeh"))
    line, dots = plot.layers
    assert (line.y.tolist(), line.label, line.look.colour, line.look.dash) == ([1, 0.1, 0.01], "fall", "red", "dashed")
    assert (dots.look.dash, plot.x[:3], plot.y[:2]) == (None, ("N", True, (1, 200)), ("error", True))
    assert [each.label for each in plot_from(hv.NdOverlay({2: curve, 3: curve}, "α")).layers] == ["α = 2", "α = 3"]


def test_each_pixel_of_an_image_stays_at_its_place():
    x, y = np.linspace(0, 3, 4), np.array([20.0, 10.0])
    [image] = plot_from(hv.Image((x, y, x + y[:, None]))).layers
    np.testing.assert_allclose(image.values.ravel(), sum(image.positions))
    assert image.spans == ((-0.5, 3.5), (5, 25))


@pytest.mark.parametrize(
    ("shown", "name"),
    [
        (hv.Curve([1, 2]) + hv.Curve([2, 1]), "Layout"),
        (hv.Curve([1, 2]) * hv.HLine(1), "HLine"),
        (hv.Area([1, 2]), "Area"),
        (hv.Scatter([("a", 1)], "name"), "'name'"),
        (hv.Points([(1, 2, 3)], vdims="c").opts(color="c", backend="bokeh"), "color"),
    ],
)
def test_what_cannot_be_shown_is_refused_by_name(shown, name):
    with pytest.raises(ValueError, match=f"{name}.* cannot be shown"):
        plot_from(shown)
