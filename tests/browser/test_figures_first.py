"""What folds away, a figure that fills the window, labels and zoom on a plot, and the clicker."""

from itertools import pairwise

import pytest
from playwright.sync_api import expect

from latticelab_dashboard import Explorer
from latticelab_dashboard.catalogue import BUILT_IN


def assert_labels_stand_at_the_ends(user, figure, names):
    layers, boxes = user.layers(figure), []
    for name in names:
        x, y = user.place(figure, layers[name]["x"][-1], layers[name]["y"][-1])
        boxes.append(box := user.page.locator(f"[data-figure={figure}] [data-end][data-label^={name}]").bounding_box())
        assert 0 < box["x"] - x < 160
        assert box["y"] + box["height"] / 2 == pytest.approx(y, abs=25)
    assert all(one["y"] + one["height"] <= other["y"] for one, other in pairwise(boxes))


def dot_size(user, figure):
    return user.layers(figure)["points"]["size"].max()


def test_words_numbers_and_unused_settings_are_one_click_away(user):
    page = user.open("view=cosine&n=1048576&s=1&source=korobov").page
    for piece, opener in [
        (".statement .formula >> nth=0", ".statement summary"),
        ("[data-tile=bound]", ".numbers .fold"),
        (".box-n", ".more-settings"),
    ]:
        expect(page.locator(piece)).to_be_hidden()
        page.locator(opener).click()
        expect(page.locator(piece)).to_be_visible()
    assert page.locator(".box-n").evaluate("box => box.value == 1048576 && box.scrollWidth <= box.clientWidth")
    expect(page.locator(".verdict").first).to_have_text("✓ holds")
    page.locator(".verdict .mark").first.hover()
    expect(page.get_by_role("tooltip")).to_contain_text("is within the tolerance of")


def test_a_figure_fills_the_window_as_a_place_and_a_zoom_shows_its_way_out(user):
    page, rules = user.open("view=rates&reach=8").page, ("plain", "tent", "symmetrized")
    assert_labels_stand_at_the_ends(user, "rule-errors", rules)
    page.get_by_role("heading", name="Convergence of the worst-case error").click()
    user.settled(focus="rule-errors")
    expect(page.locator("[data-figure=bounds]")).to_be_hidden()
    box = page.locator("[data-plot=rule-errors]").bounding_box()
    assert box["width"] > 1000 and box["height"] > 500
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    user.slide("alpha")
    assert_labels_stand_at_the_ends(user.settled(alpha=3, focus="rule-errors"), "rule-errors", rules)

    zoom_out = page.get_by_role("button", name="Zoom out")
    expect(zoom_out).to_be_hidden()
    before = user.place("rule-errors", 31, 1e-3)
    page.mouse.move(box["x"] + 200, box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + 500, box["y"] + 300, steps=3)
    page.mouse.up()
    expect(zoom_out).to_be_visible()
    assert user.place("rule-errors", 31, 1e-3) != pytest.approx(before)
    zoom_out.click()
    expect(zoom_out).to_be_hidden()
    assert user.place("rule-errors", 31, 1e-3) == pytest.approx(before)

    page.go_back()
    assert user.settled(focus=None, alpha=3).layers("bounds")
    page.go_forward()
    user.settled(focus="rule-errors").page.keyboard.press("Escape")
    user.settled(focus=None).open("focus=tent-points").settled(focus="tent-points")
    assert min(user.frame_size("tent-points")) > 520
    enlarged_dot = dot_size(user, "tent-points")
    page.keyboard.press("Escape")
    assert enlarged_dot > 1.5 * dot_size(user.settled(focus=None), "tent-points")
    user.tab("Kernels")
    user.settled(view="kernel", focus=None)


def test_a_clicker_reveals_a_chapter_and_steps_through_a_proof_into_the_lab(user):
    keys, proofs = list(BUILT_IN.views), BUILT_IN.groups["proofs"].lessons
    chapter = keys[keys.index(proofs[0].key) - 1]
    keyboard = user.open(f"view={chapter}&large=1").page.keyboard
    keyboard.press("PageDown")
    user.page.locator(".set-stop").focus()
    expect(user.page.locator(".story")).to_be_hidden()
    user.press("Text")
    expect(user.page.locator(".story")).to_be_visible()
    user.page.locator(".set-stop").focus()  # it must not take the key for itself
    for _ in range(2):
        keyboard.press("PageDown")
    user.settled(view=proofs[0].key, stop=2)
    for _ in range(2):
        keyboard.press("PageUp")
    user.settled(view=chapter, stop=None).tab("Points")
    user.settled(view=None)
    keyboard.press("PageDown")
    user.settled(view="dual")


def test_present_keeps_its_plots_high_and_its_switches_after_a_reload(server, visit):
    lecturer = visit(server.url, 1280, 720).open("view=rates&reach=7&large=1")
    page = lecturer.page
    lecturer.press("Text")
    page.locator(".statement summary").click()
    page.reload()
    lecturer.settled()
    expect(page.locator(".statement .formula").first).to_be_visible()
    expect(page.locator("[data-figure=rule-errors] .note")).to_be_visible()
    assert lecturer.frame_size("rule-errors")[1] > 250
    expect(page.locator(".saves:visible")).to_have_count(0)
    page.locator("button[data-enlarge=rule-errors]").click()
    with page.expect_download() as download:
        lecturer.settled(focus="rule-errors").save("rule-errors", "csv")
    assert download.value.suggested_filename.startswith("rule-errors")


def test_a_pins_name_is_shown_whole_and_a_notice_covers_no_caption(user):
    page = user.open("view=rates&reach=7&pins=p%3D3").page
    user.type("pin-name-1", "weights that decay fast")
    for width in (390, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        assert page.locator(".box-pin-name-1").evaluate("box => box.scrollWidth <= box.clientWidth + 1")

    user.open(f"view={BUILT_IN.groups['exercises'].lessons[0].key}").press("Copy link")
    expect(page.locator(".notice .message")).to_be_visible()
    caption, controls = (page.locator(piece).bounding_box() for piece in (".exhibit .caption", ".exhibit .row"))
    assert caption["y"] + caption["height"] <= controls["y"]


def test_a_plot_does_not_grow_while_its_caption_is_unfinished(user):
    plot = user.open("view=rates").page.locator("[data-plot=rule-errors]")
    before = plot.evaluate(
        """plot => {
            window.heights = []
            new ResizeObserver(() => heights.push(plot.offsetHeight)).observe(plot)
            return plot.offsetHeight
        }"""
    )
    user.type("p", 2.03)
    after = user.settled(p=2.03).page.evaluate("heights.at(-1)")
    assert max(user.page.evaluate("heights")) <= max(before, after)


def test_a_file_follows_the_system_the_clicker_and_its_link_to_a_figure(visit, tmp_path):
    path = Explorer("coefficients", controls=[], focus="tent-map").export(tmp_path / "file.html")
    reader = visit(path.as_uri(), offline=True, color_scheme="dark").open().settled(focus="tent-map")
    expect(reader.page.locator(".lab")).to_have_css("background-color", "rgb(22, 24, 28)")
    reader.page.keyboard.press("PageDown")
    reader.settled(view="decay", focus=None).page.locator("button[data-enlarge=symmetrized-decay]").click()
    reader.settled(focus="symmetrized-decay").page.reload()
    expect(reader.settled(focus="symmetrized-decay").page.locator(".card:visible")).to_have_count(1)
    reader.page.go_back()
    expect(reader.settled(view="decay", focus=None).page.locator(".card:visible")).to_have_count(3)


def test_plots_in_a_row_are_equally_high_whatever_their_axis_labels(user):
    for view in ("quadrature", "cosine"):
        user.open(f"view={view}")
        assert len({user.frame_size(figure.key)[1] for figure in BUILT_IN.views[view].figures}) == 1
