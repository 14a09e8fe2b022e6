"""The dashboard on stock Panel widgets and HoloViews, and the documented recipe for clicks on a plot."""

import re
import shutil

import numpy as np
from playwright.sync_api import expect

import latticelab as ll
from support.servers import ROOT, panel_serve

_PLOTS = "[...(window.Bokeh?.index?.query(view => view.model.type == 'Figure') ?? [])]"
_DOTS = f"""count => {{
    const plot = {_PLOTS}.find(view => view.model.title.text.startsWith('Lattice'))
    const data = plot?.model.renderers[0].data_source.data
    return data?.x.length == count && [Array.from(data.x), Array.from(data.y)]
}}"""
_FRAMES = f"""() => {{
    const plots = {_PLOTS}
    return plots.length && plots.every(plot => plot.has_finished()) && plots.map(({{frame, canvas_view}}) =>
        [frame.bbox.width, frame.bbox.height, frame.bbox.right <= canvas_view.el.getBoundingClientRect().width])
}}"""


def assert_plots_are_whole_squares(page, side):
    frames = page.wait_for_function(_FRAMES).json_value()
    assert frames == [[side, side, True]] * len(frames)


def assert_shows_lattice(page, n):
    dots = np.transpose(page.wait_for_function(_DOTS, arg=n).json_value())
    z = ll.cbc(n, 2, ll.ProductWeights([1, 1 / 4])).z
    assert {tuple(dot) for dot in np.rint(n * dots)} == {(k * z[0] % n, k * z[1] % n) for k in range(n)}


def test_the_stock_dashboard_and_the_recipe_for_clicks(visit, tmp_path):
    copy = shutil.copy(ROOT / "dashboard/latticelab_dashboard/holoviz/stock.py", tmp_path / "copy.py")
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/figures.md").read_text("utf-8"), re.S)
    (tmp_path / "tap.py").write_text(next(block for block in blocks if "streams.Tap" in block), "utf-8")
    with panel_serve("--args", "--stock", apps=[ROOT / "app.py", copy, tmp_path / "tap.py"]) as server:
        page, home = visit(server.url).page, server.url.removesuffix("app")
        page.goto(f"{server.url}?s=2&gammas=1,0.25")
        assert_shows_lattice(page, 127)
        assert_plots_are_whole_squares(page, 220)
        page.get_by_role("slider").nth(1).press("ArrowRight")
        assert_shows_lattice(page, 157)
        assert_plots_are_whole_squares(page, 220)

        page.get_by_role("slider").nth(2).press("ArrowRight")
        cards = page.locator(".latticelab-card")
        expect(cards.get_by_text("There are 2 weights, but s = 3")).to_have_count(3)
        page.get_by_role("slider").nth(2).press("ArrowLeft")
        assert_shows_lattice(page, 157)

        page.locator(".bk-tab", has_text="Lemmas").click()
        expect(page).to_have_url(re.compile("tab=lemmas"))
        lemmas_url = page.url
        page.get_by_role("slider").nth(1).press("ArrowLeft")
        page.locator(".bk-tab", has_text="Points").click()
        assert_shows_lattice(page, 127)

        # The address opens the same settings in a copy of the file that is served on its own.
        page.goto(lemmas_url.replace("/app?", "/copy?"))
        expect(cards.get_by_text(re.compile(r"checks pass.*N\s=\s157"))).to_be_visible()

        page.goto(f"{home}copy?n=<b>")
        expect(page.get_by_text("'<b>'")).to_be_visible()

        page.goto(f"{home}tap")
        assert_plots_are_whole_squares(page, 420)
        figure = page.locator(".latticelab-card .bk-Figure")
        figure.click(position={"x": figure.bounding_box()["width"] / 2, "y": 200}, delay=50)
        expect(page.locator(".bk-slider-title")).to_contain_text(re.compile(r"0\.[56]"))  # it starts at 0.3
        assert not server.complaints(), server.log.read_text()[-4000:]
