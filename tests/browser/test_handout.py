import numpy as np
from playwright.sync_api import expect

import latticelab as ll
from support.lectures import LECTURES, handout_of

PANELS_PLOTS = "[...Bokeh.index.query(view => view.model.type == 'Figure')]"


def test_a_lecture_works_from_disk_without_a_network(visit, tmp_path, tmp_path_factory):
    path = tmp_path / "handout.html"
    path.write_text(handout_of(LECTURES[0], tmp_path_factory)[0], encoding="utf-8")
    student = visit(path.as_uri(), offline=True)
    page = student.page
    page.goto(student.url)

    assert len(student.layers("plain-points")["points"]["x"]) == 127
    student.slide("n")
    expect(page.locator("[data-drawn*='n=157']")).to_have_count(1)
    points = student.layers("plain-points")["points"]
    np.testing.assert_array_equal(
        np.unique(np.c_[points["x"], points["y"]], axis=0), ll.cbc(157, 2, rule="plain").points()
    )
    expect(page.locator("[data-drawn*='view=dual&n=55']")).to_have_count(1)  # the other embed kept its own N
    expect(page.locator(".lab.embed")).to_have_count(2)

    expect(student.text("N = 127, z = ")).to_be_visible()
    expect(page.locator(".noUi-target[disabled]")).to_be_visible()
    page.wait_for_function(
        f"{PANELS_PLOTS}.filter(plot => plot.has_finished() && plot.frame.bbox.width > 200).length == 2"
    )
    assert page.locator(".math.display svg").first.bounding_box()["width"] > 200
    page.set_viewport_size({"width": 390, "height": 844})
    page.wait_for_function("document.documentElement.scrollWidth <= 390")
