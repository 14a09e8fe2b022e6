"""The course, served and as one file from disk."""

import numpy as np
import pytest
from playwright.sync_api import expect

import latticelab as ll
from latticelab_dashboard import Explorer, cli
from latticelab_dashboard.content.course import CHAPTERS
from support.driver import SIZES


@pytest.fixture(scope="module")
def course_file(has_chromium, tmp_path_factory):
    path = tmp_path_factory.mktemp("export") / "course.html"
    cli.main(["export", str(path)])
    assert path.stat().st_size < 15e6
    return path


def plotted(visitor, chapter):
    layers = visitor.layers(chapter.figure.key)
    return {name: columns for name, columns in layers.items() if any(map(len, columns.values()))}


def guess(visitor, answer):
    reply = visitor.text(answer.reply)
    expect(reply).to_be_hidden()
    visitor.page.get_by_role("radio", name=answer.text).check()
    expect(reply).to_be_visible()
    expect(reply).to_contain_text("Right." if answer.is_right else "Not quite.")


def test_from_the_opening_page_through_a_chapter_into_the_lab_and_back(user):
    user.open().press("New to this? Start the course →")
    user.settled(tab="learn", view="sampling").press("Next: One number →")
    user.settled(view="vector")
    for answer in CHAPTERS["vector"].answers:
        guess(user, answer)
    user.slide("stop")
    points = user.settled(stop=12).layers("vector-figure")["points"]
    np.testing.assert_array_equal(np.c_[points["x"], points["y"]], ll.Lattice(47, [1, 12]).points())
    expect(user.page.get_by_role("radio").last).to_be_checked()
    expect(user.page.locator(".story")).to_contain_text("(1, 12)")
    expect(user.page.locator(".statement .formula")).to_be_hidden()
    user.page.locator(".statement summary").click()
    expect(user.page.locator(".statement .formula")).to_be_visible()

    user.press("Open in the lab")
    assert user.settled(n=47).tile("z") == "(1, 12)"
    user.slide("alpha")
    user.settled(alpha=None).press("← Back to the chapter")
    user.settled(view="vector", stop=12)


@pytest.mark.parametrize("size", ["laptop", "phone"])
def test_the_file_plots_what_the_server_does(size, course_file, user, visit):
    reader = visit(course_file.as_uri(), *SIZES[size], offline=True).open()
    user.open("tab=learn")
    for chapter in CHAPTERS.values():
        user.page.locator(f".views [value={chapter.key}]").click()
        for key, stop in ((None, None), ("Home", 1), ("End", len(chapter.stops))):
            if key and stop != chapter.start:
                for visitor in (user, reader):
                    visitor.slide("stop", key)
            elif key:
                continue
            user.settled(view=chapter.key, stop=stop)
            reader.settled(view=chapter.key, stop=stop or chapter.start)
            np.testing.assert_equal(plotted(reader, chapter), plotted(user, chapter))
            for piece in (".question", ".story", ".foot", ".readout"):
                assert reader.page.locator(piece).inner_html() == user.page.locator(piece).inner_html()
        guess(reader, chapter.answers[0])
        assert not reader.overflows()
        if chapter.key != list(CHAPTERS)[-1]:
            reader.page.get_by_role("button", name="Next:").click()

    link = visit(reader.page.url, *SIZES[size], offline=True).open()
    assert link.drawn() == reader.drawn()


def test_a_figure_with_two_controls_in_a_slide(visit, tmp_path):
    Explorer("tent-points", ["rule", "n"], s=2).export(tmp_path / "points.html")
    reader = visit((tmp_path / "points.html").as_uri(), 640, 480, offline=True).open()
    slider = reader.page.locator(".set-n").bounding_box()
    assert slider["width"] > 80
    reader.slide("n")
    reader.choose("rule", "plain")
    points = reader.settled(n=157, rule="plain").layers("tent-points")["points"]
    expected = np.unique(ll.cbc(157, 2, rule="plain").points("tent"), axis=0)
    np.testing.assert_array_equal(np.unique(np.c_[points["x"], points["y"]], axis=0), expected)


def test_the_download_menu_offers_the_view(user, visit, tmp_path):
    user.open("view=series&alpha=3&terms=5")
    with user.page.expect_download() as pending:
        user.menu("Download", "This view")
    pending.value.save_as(tmp_path / "view.html")
    reader = visit((tmp_path / "view.html").as_uri(), offline=True).open()
    for visitor in (user, reader):
        visitor.slide("terms")
    np.testing.assert_equal(reader.settled(terms=6).layers("tent-series"), user.settled(terms=6).layers("tent-series"))
