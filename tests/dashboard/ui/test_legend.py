import csv
import io
import json
from urllib.parse import urlencode

from latticelab_dashboard import Explorer
from latticelab_dashboard.authoring import Axis, Caption, Plot, Series
from latticelab_dashboard.export.frames import csv_bytes, frame_of
from latticelab_dashboard.plotting.palette import RED
from latticelab_dashboard.ui.legend import legend, legend_spec
from latticelab_dashboard.ui.plot_spec import plot_spec
from support.drawing import drawn
from support.screens import controller_of, words_of

NAME = "a, slope 3"


def test_a_pin_whose_name_looks_like_a_slope_keeps_it(tmp_path):
    settings = {"n": 31, "s": 3, "pins": urlencode({"n": 31, "s": 3, "p": 3, "name": NAME})}
    text = Explorer("pinned-profiles", **settings).export(tmp_path / "pins.csv").read_text("utf-8-sig")
    assert NAME in {row["series"] for row in csv.DictReader(io.StringIO(text))}
    assert NAME in words_of(controller_of("pinned-profiles", **settings).screen(), "card pinned-profiles")


def test_a_slope_follows_the_label_in_every_legend_and_stays_out_of_the_csv():
    curve = Series("curve", [1, 2], [4, 1], RED, NAME, slope="slope −2.00")
    plot = Plot(Axis("x"), Axis("y"), [curve], caption=Caption(""))
    assert legend(plot).striptags() == legend_spec(plot)["entries"][0]["text"] == f"{NAME}, slope −2.00"
    assert json.loads(plot_spec(plot, "", is_partial=False))["glyphs"][0]["label_length"] == len(NAME)
    rows = csv.DictReader(io.StringIO(csv_bytes(frame_of(plot)).decode("utf-8-sig")))
    assert {row["series"] for row in rows} == {NAME}


def test_a_matrix_with_one_value_has_no_range_in_its_legend():
    plot = drawn("pairs", s=2, z="1, 19", n=64)
    spec = legend_spec(plot)
    assert legend(plot).striptags() == spec["entries"][0]["text"] == "ρ: 19"
    assert spec["scale"] is None
    assert legend_spec(drawn("pairs", s=4, z="1, 29, 54, 61", n=127))["scale"] == ["ρ, log scale:", "10", "29"]
