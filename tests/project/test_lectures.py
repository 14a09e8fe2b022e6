import ast
import re

import nbformat
import pytest
from bs4 import BeautifulSoup

from latticelab_dashboard.ui import assets
from support.lectures import LECTURES, handout_of, tables_in

each_lecture = pytest.mark.parametrize("path", LECTURES, ids=lambda path: path.stem)


def tags(cell):
    return cell.metadata.get("tags", [])


def names(cells, context):
    nodes = [node for cell in cells for node in ast.walk(ast.parse(cell.source))]
    found = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, context)}
    if context is ast.Store:
        found |= {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        found |= {node.asname or node.name for node in nodes if isinstance(node, ast.alias)}
        found |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    return found


def test_the_lectures_are_numbered_without_a_gap():
    assert [path.name[0] for path in LECTURES] == list("12345678")


@each_lecture
def test_a_lecture_is_stored_clean_and_has_slides(path):
    cells = nbformat.read(path, as_version=4).cells
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)
    for cell in cells:
        kind = cell.metadata["slideshow"]["slide_type"]
        assert kind in ("slide", "subslide", "fragment", "skip", "notes", "-")
        if cell.cell_type == "markdown" and re.match("##? ", cell.source):
            assert kind == "slide"
        if "pn.extension" in cell.source:  # a skipped cell would take the figures' scripts out of the slides
            assert kind == "notes"
        if "figure" in tags(cell):  # below a slide's text, a figure would be off the screen
            assert kind == "subslide"


@each_lecture
def test_the_solutions_are_tagged_and_nothing_else_needs_them(path):
    cells = nbformat.read(path, as_version=4).cells
    assert not [cell.source for cell in cells if "<summary>Solution" in cell.source and "solution" not in tags(cell)]
    code = [cell for cell in cells if cell.cell_type == "code"]
    assert [tag for cell in code for tag in tags(cell) if tag != "figure"] == ["exercise", "check", "solution"]
    solutions, rest = ([cell for cell in code if ("solution" in tags(cell)) == wanted] for wanted in (True, False))
    assert not (names(solutions, ast.Store) - names(rest, ast.Store)) & names(rest, ast.Load)


@pytest.mark.slow
@each_lecture
def test_a_lecture_runs_checks_its_exercise_and_makes_a_handout(path, tmp_path_factory):
    text, remarks = handout_of(path, tmp_path_factory)
    assert len(text.encode()) < 10**7
    assert not [remark for remark in remarks if "its widgets need Python" not in remark]
    assert text.count(assets.script("handout.js")) == text.count("/* BEGIN bokeh.min.js */") == 1

    body = BeautifulSoup(text[text.index("<noscript>The figures") :], "html.parser").main
    assert not body.select(".output_stderr, .output_error")
    assert body.select_one(".celltag_check .output_stdout").text.strip().startswith("Not yet")
    assert body.select_one(".celltag_solution .output_stdout").text.strip().startswith("Correct")
    assert body.select(".math svg") and not [cell for cell in body.select(".text_cell") if "$" in cell.text]
    heights = {each["aria-label"]: float(each.svg["viewbox"].split()[3]) for each in body.select(".text_cell .math")}
    assert not [formula for formula, height in heights.items() if height > 500]

    assert all(embed.find_parent(class_="celltag_figure") for embed in body.select("latticelab-embed"))
    tables = tables_in(text)
    assert tables
    for table in tables:
        shown = "".join(table["pieces"])
        assert "data-phase=" in shown and "could not be computed" not in shown and "was left out" not in shown


@pytest.mark.slow
def test_the_conclusions_of_the_experiments_agree_with_the_printed_numbers(tmp_path_factory):
    text = handout_of(LECTURES[7], tmp_path_factory)[0]
    body = BeautifulSoup(text[text.index("<noscript>The figures") :], "html.parser")
    shift, reflections, smooth_map, best_weights, median = (
        [float(number) for number in re.findall(r"-?\d+\.\d+(?:e-\d+)?", output.text)]
        for output in body.select(".output_stdout")[:5]
    )
    same_n, same_cost = shift[0:2] + shift[4:6], shift[2:4] + shift[6:8]
    assert same_n[:2] == pytest.approx([0.7, 0.7], abs=0.05) and 0.75 < same_n[2] <= same_n[3] < 1
    assert same_cost == pytest.approx([3] * 4, abs=1.1)

    slopes, errors = reflections[0::2], reflections[1::2]
    assert min(slopes[:4]) > -2.1 and slopes[3:] == pytest.approx([-2, -3], abs=0.1) and errors[3] < errors[0]

    tent_in_3, map_in_3, tent_in_20, map_in_20 = smooth_map
    assert map_in_3 < tent_in_3 / 4 and map_in_20 > 0.1 and tent_in_20 < 1e-8

    assert [round(gain) for gain in best_weights[:2]] == [3, 4] and best_weights[2:] == [1.2, 1.3]

    medians, means, cbc = median[0::3], median[1::3], median[2::3]
    assert all(first < second < third for first, second, third in zip(cbc, medians, means, strict=True))
    assert cbc[2] < cbc[3]  # small by chance at N = 2039
