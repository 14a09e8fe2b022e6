"""A lecturer's own file, with the manual's example as its content."""

import runpy
import sys
from dataclasses import replace

import holoviews as hv
import holoviews.plotting.bokeh
import numpy as np
import pytest

import latticelab as ll
from latticelab_dashboard import Explorer, authoring, cli
from latticelab_dashboard.authoring.from_holoviews import plot_from
from support.catalogue import PARTS, SCENES
from support.markup import attribute_values, texts_of
from support.reading import DOCS, LESSONS
from support.screens import columns_of, controller_showing, markup_of, words_of
from support.settings import link_contents


@pytest.fixture
def lessons(tmp_path):
    (path := tmp_path / "lessons.py").write_text(LESSONS, encoding="utf-8")
    return path


def test_the_manual_names_all_that_the_module_offers():
    manual = (DOCS / "authoring.md").read_text("utf-8")
    assert not [name for name in authoring.__all__ if f"lab.{name}" not in manual and f"`{name}" not in manual]


def test_each_kind_of_piece_is_a_part_and_leaks_into_no_other_explorer(lessons):
    pieces = runpy.run_path(str(lessons))
    figure = controller_showing(Explorer(pieces["FIGURE"], ["s"], s=6))
    np.testing.assert_array_equal(columns_of(figure.screen(), "components")["scatter 1"]["y"], ll.cbc(127, 6).z)
    assert "lie in 12 rows" in words_of(controller_showing(Explorer(pieces["CHAPTER"], stop=6)).screen())
    exercise = controller_showing(Explorer(pieces["EXERCISE"]))
    assert "Not yet. The points lie in 5 of 30 rows" in words_of(exercise.screen())
    exercise.perform([["edit", "a", "7"]])
    assert "all-rows" in attribute_values(markup_of(exercise.screen()), "data-solved")
    assert Explorer(authoring.Scene("Mine", "Look.", {"view": "dual", "z": "1, 5"}), n=13).lattice == ll.Lattice(
        13, [1, 5]
    )

    assert controller_showing(Explorer()).setup.part.catalogue.parts == PARTS
    assert "all-rows" not in Explorer().param.view.objects
    with pytest.raises(ValueError, match="unknown"):
        Explorer("common-factors")


def test_a_vector_typed_in_an_exercise_is_the_answer_and_leaves_the_lab_alone(lessons):
    exercise = replace(runpy.run_path(str(lessons))["EXERCISE"], controls=[authoring.Control("z", "Your z", "1, 6")])
    student = controller_showing(explorer := Explorer(exercise))
    student.perform([["edit", "z", "1, 7"]])
    assert "Solved. The points lie in 30 of 30 rows" in words_of(student.screen())
    assert explorer.lattice == Explorer().lattice


def test_an_own_chapter_shares_its_state_with_a_built_in_part_and_opens_the_lab(lessons):
    other = Explorer("summary")
    own = controller_showing(Explorer(runpy.run_path(str(lessons))["CHAPTER"], state=other))
    own.perform([["lab"]])
    assert other.lattice == ll.Lattice(24, [1, 9])
    own.perform([["undo"]])
    assert (own.state.view, other.n, Explorer(state=own.state).view) == ("common-factors", 127, "rules")


def test_a_file_adds_all_its_pieces_and_no_link_can_name_one(lessons):
    shown = controller_showing(Explorer(add=lessons, view="components-view"))
    catalogue = shown.setup.part.catalogue
    added = {"components", "components-view", "common-factors", "common-factors-figure", "all-rows", "all-rows-figure"}
    assert set(catalogue.parts) - set(PARTS) == {*added, "added-lessons", "added-figures"}
    assert catalogue.scenes.keys() - SCENES.keys() == {"Ten components"}
    assert "The generating vector" in words_of(shown.screen())
    assert "not a setting" in link_contents({"add": str(lessons)}).messages[0]


@pytest.mark.parametrize(
    ("old", "new", "marker", "cause"),
    [
        ("def rows(problem, settings):", "def rows(problem settings):", "def rows", "SyntaxError"),
        ("lab.lattice_of(problem).points()", "lab.lattice(problem).points()", "lab.lattice(", "no attribute 'lattice'"),
        ("len(np.unique(plot.layers[0].y))", "1 // (settings.stop - 7)", "settings.stop - 7", "ZeroDivisionError"),
        ('key="common-factors"', 'key="folding"', "CHAPTER =", "'folding' is taken"),
        ('key="all-rows"', 'key="common-factors"', "EXERCISE =", "'common-factors' is taken"),
        ('key="all-rows"', 'key="All rows"', "EXERCISE =", "'All rows' is not valid"),
        ('"n": 24', '"N": 24', "CHAPTER =", "'N' is not a setting"),
        ("text=text", 'text="Words."', "CHAPTER =", "`text` must be a function"),
        ('lab.Answer("8", True,', '("8", True,', "CHAPTER =", "`answers` must be a list of Answer"),
        ("    return [[", "    [[", "CHAPTER =", "`text` must return a list of paragraphs, not None"),
        ('"#2B8AD1"', '"bleu"', "CHAPTER =", "colour 'bleu' is unknown"),
        ("caption=caption", 'caption="Rows."', "CHAPTER =", "caption must be Caption"),
        ("return lab.Verdict(", "return (", "EXERCISE =", "`judge` must be Verdict"),
        ("count / problem.n", "count / (settings.a - 29)", "settings.a - 29", "ZeroDivisionError"),
        ("count / problem.n", "math.sqrt(28 - settings.a)", "28 - settings.a", "math domain error"),
        (".points().T", ".points()", ".points()", "too many values"),  # at every position, so it is no message
        ("BLUE.dots()", "BLUE if settings.stop < 8 else 'blue'", "CHAPTER =", "must be Look"),
        ("start=5", "start=9", "CHAPTER =", "`start` must be"),
        ('    label="Every row",\n', "", "EXERCISE =", "'label'"),
        ('Control("a"', 'Control("b"', "EXERCISE =", "'b' is unknown"),
        ("start=6", "start=1", "EXERCISE =", "not allowed in this exercise"),
        ("options=range(2, 30)", "options=range(30)", "EXERCISE =", "z₂ = 0 is not allowed"),
        (
            'hv.Scatter((range(1, problem.s + 1), z), "j", "zⱼ").opts(size=12, ',
            "hv.Bars(z).opts(",
            "FIGURE =",
            "Bars cannot",
        ),
        ("    return hv.Scatter", "    hv.Scatter", "FIGURE =", "not NoneType"),
        ('"components-view"', '"component"', "SCENE =", "'component' is unknown"),
        ('"Ten components"', '"The tent transformation"', "SCENE =", "used by another scene"),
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
    screen = controller_showing(Explorer(chapter)).screen()
    assert texts_of(screen["story"], "p") == [words_of(screen, "story")] == ["Just this."]
    exercise = replace(pieces["EXERCISE"], controls=[authoring.Control("a", "z₂", 7, np.arange(2, 30))])
    assert "Solved" in words_of(controller_showing(Explorer(exercise)).screen())


@pytest.mark.parametrize(("text", "cause"), [(None, "not an existing Python file"), ("x = 1", "holds no Chapter")])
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


@pytest.mark.parametrize("stop", [2, 5])  # the chapter opens at position 5
def test_a_figure_may_show_a_message_at_one_position(lessons, stop):
    refusal = f"    if settings.stop == {stop}:\n        raise ValueError('Nothing to draw here.')\n    x, y ="
    lessons.write_text(LESSONS.replace("    x, y =", refusal), encoding="utf-8")
    shown = controller_showing(Explorer("common-factors", add=lessons, stop=stop))
    assert "Nothing to draw here." in words_of(shown.screen())
    shown.perform([["edit", "stop", "6"]])
    assert "lie in 12 rows" in words_of(shown.screen())


def test_a_mistake_that_only_an_export_meets_is_told_with_its_line(lessons):
    lessons.write_text(
        text := LESSONS.replace("lattice_of(problem).z\n", "lattice_of(problem).z[: 9 // (problem.s - 2)]\n"), "utf-8"
    )
    line = text[: text.index("9 //")].count("\n") + 1
    with pytest.raises(SystemExit, match=rf"^latticelab: lessons\.py, line {line}: ZeroDivisionError"):
        cli.main(["export", str(lessons.with_suffix(".csv")), "components", "s=2", "--add", str(lessons)])


@pytest.fixture
def lesson_with_helper(tmp_path, monkeypatch):
    """Return a function that writes a lesson file into a new folder, beside its own `lesson_utils.py`."""

    def write(height, is_import_late=False):
        (folder := tmp_path / f"folder{height}").mkdir()
        (folder / "lesson_utils.py").write_text(f"HEIGHT = {height}")
        (path := folder / "lessons.py").write_text(
            "import holoviews as hv\nfrom latticelab_dashboard.authoring import Figure\n"
            + ("" if is_import_late else "import lesson_utils\n")
            + "def draw(problem, settings):\n"
            + ("    import lesson_utils\n" if is_import_late else "")
            + f"    return hv.Scatter([(1, lesson_utils.HEIGHT)])\nFIGURE = Figure('dot-{height}', 'A dot', draw)"
        )
        return path

    monkeypatch.setattr(sys, "path", list(sys.path))
    yield write
    sys.modules.pop("lesson_utils", None)


def test_each_file_imports_the_module_beside_it(lesson_with_helper):
    files = [lesson_with_helper(1, is_import_late=True), lesson_with_helper(2), lesson_with_helper(3)]
    explorer = Explorer(add=files, n=31)
    assert [explorer.dataframe(f"dot-{height}")["y"].item() for height in (1, 2, 3)] == [1, 2, 3]
    with pytest.raises(ValueError, match="Line 4 imports 'lesson_utils' inside a function"):
        Explorer(add=lesson_with_helper(4, is_import_late=True))


def test_a_single_limit_is_kept_and_the_other_end_fits_the_data():
    curve = hv.Curve([(1, 5), (2, 6)])
    (left, right), (low, high) = plot_from(curve).spans
    assert plot_from(curve.clone().opts(ylim=(0, None), xlim=(None, 9), backend="bokeh")).spans == (
        (left, 9),
        (0, high),
    )
    assert plot_from(curve.redim.range(y=(np.nan, 8))).spans == ((left, right), (low, 8))
    assert 0 < plot_from(curve.clone().opts(ylim=(0, None), logy=True, backend="bokeh")).spans[1][0] < 5
    with pytest.raises(ValueError, match="outside the limits"):
        plot_from(curve.clone().opts(ylim=(7, None), backend="bokeh"))


def test_a_curve_has_a_gap_at_nan_and_may_be_empty():
    heights = [np.nan, 1, 2, np.nan, np.nan, 5, 6, np.inf]
    overlay = hv.Curve(heights, label="gappy") * hv.Curve([], label="empty") * hv.Scatter(heights, label="dots")
    assert [each.y.tolist() for each in plot_from(overlay).layers] == [[1, 2], [5, 6], [], [1, 2, 5, 6]]
    explorer = Explorer(authoring.Figure("gaps", "Gaps", lambda problem, settings: overlay))
    assert explorer.dataframe("gaps").values.tolist() == [
        [name, k, k] for name in ("gappy", "dots") for k in (1, 2, 5, 6)
    ]
    assert "gappy dots" in words_of(controller_showing(explorer).screen())


@pytest.mark.parametrize(
    ("shown", "cause"),
    [
        (hv.Curve([]), "no points"),
        (hv.Curve([np.nan]), "no points"),
        (hv.Image(np.full((2, 2), np.nan)), "contains NaN"),
    ],
)
def test_a_figure_without_data_says_so(shown, cause):
    with pytest.raises(ValueError, match=cause):
        plot_from(shown)
