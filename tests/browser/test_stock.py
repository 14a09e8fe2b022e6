"""The dashboard on stock Panel widgets and HoloViews, and the documented recipe for clicks on a plot."""

import re
import shutil
from functools import partial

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


# The settings start with a conflict, so there is no plot. Typing in the box resolves the conflict.
_CHANGES_WHILE_LOADING = """
import panel as pn
from latticelab_dashboard import Explorer

explorer = Explorer(s=2, gammas="1, 0.25")
explorer.s = 3
signal = pn.widgets.TextInput(placeholder="signal")

def resolve(event):
    explorer.s = 2
    pn.state.execute(lambda: setattr(signal, "placeholder", "resolved"), schedule=True)

signal.param.watch(resolve, "value")
card = explorer.card("plain-points", explorer.holoviews("plain-points", dynamic=True))
pn.Column(signal, explorer.widgets("s"), card).servable()
"""


def test_a_figure_that_is_finished_while_the_page_loads_is_shown(visit, tmp_path):
    (tmp_path / "app.py").write_text(_CHANGES_WHILE_LOADING, "utf-8")
    held_back = []

    def hold_back_the_end_of_loading(socket):
        upstream, frames = socket.connect_to_server(), []

        def forward(frame):
            frames.append(frame)
            if len(frames) == 3:  # a message of Bokeh's consists of a header, metadata and content
                for each in frames:
                    if "document_ready" in frame:
                        held_back.append(partial(upstream.send, each))
                    else:
                        upstream.send(each)
                frames.clear()

        socket.on_message(forward)

    with panel_serve(apps=[tmp_path / "app.py"]) as server:
        page = visit(server.url).page
        page.route_web_socket("**/ws*", hold_back_the_end_of_loading)
        page.goto(server.url)
        expect(page.get_by_text("There are 2 weights, but s = 3").first).to_be_visible()
        page.get_by_placeholder("signal").fill("go")
        page.keyboard.press("Enter")
        expect(page.get_by_placeholder("resolved")).to_be_visible()
        server.wait_until_idle()  # the figure is being computed
        assert held_back
        for send in held_back:
            send()
        assert_shows_lattice(page, 127)
        expect(page.get_by_text("There are 2 weights")).to_have_count(0)
        assert not server.complaints(), server.log.read_text()[-4000:]
