"""Links, scenes, files, and visitors side by side."""

import random
import runpy
from pathlib import Path
from urllib.parse import parse_qsl, quote, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

import latticelab as ll
from latticelab_dashboard.plotting.plots import Plot
from latticelab_dashboard.tabs import TABS, VIEWS
from latticelab_dashboard.tabs.scenes import SCENES
from support.drawing import finished, snapshot_of

MARKUP = "<img src=x onerror=window.ran=1>"


def download(user, press):
    with user.page.expect_download() as pending:
        press()
    path = Path(pending.value.path())
    return path.replace(path.with_name(pending.value.suggested_filename))


def upload(user, name, data, index=-1):
    user.page.locator("input[type=file]").nth(index).set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": data}
    )


def test_a_copied_link_gives_another_visitor_the_same_figures_and_nothing_else_is_shared(user, visit):
    user.context.grant_permissions(["clipboard-read", "clipboard-write"])
    user.open("view=kernel")
    user.type("alpha", 3)
    user.slide("y")
    user.page.get_by_label("Toggle theme").click()
    user.settled(alpha=3, y=0.31, theme="dark")
    user.press("Copy link")
    expect(user.text("is on the clipboard")).to_be_visible()
    link = user.page.evaluate("navigator.clipboard.readText()")
    other = visit(link).open()
    assert other.drawn() == user.drawn()
    np.testing.assert_equal(other.layers("spaces"), user.layers("spaces"))
    other.type("n", 61)
    assert other.settled(n=61).tile("z") != user.tile("z") == "(1, 29, 54, 61)"
    assert "n" not in user.drawn()


def test_a_bad_link_applies_what_it_can_and_markup_stays_text(user):
    user.open(
        f"n=251&alpha={quote(MARKUP)}&{quote(MARKUP)}=1&theme=pink&gammas=1,+2&view=integrate&integrand=formula&reach=6"
    )
    assert user.tile("z") == "(1, 70)"
    expect(user.text(f"alpha = '{MARKUP}' is not a number")).to_be_visible()
    expect(user.text(f"In the link, '{MARKUP}' is not a setting")).to_be_visible()
    user.type("formula", MARKUP)
    expect(user.text("The formula contains '<'")).to_be_visible()
    upload(user, MARKUP + ".txt", b"1\n2\n<b>3</b>")
    expect(user.text(f"{MARKUP}.txt:")).to_be_visible()
    assert user.page.locator("img[src=x]").count() == 0
    assert user.page.evaluate("window.ran") is None


def test_scenes_reset_and_presentation(user):
    user.open()
    for title, scene in SCENES.items():
        user.menu("Scenes", title)
        user.settled(view=None if scene.settings["view"] == "rules" else scene.settings["view"])
        expect(user.text(scene.notice)).to_be_visible()
    small = user.page.locator(".note").first.evaluate("note => parseFloat(getComputedStyle(note).fontSize)")
    user.press("Present")
    user.settled(large=1)
    assert (
        user.page.locator(".note").first.evaluate("note => parseFloat(getComputedStyle(note).fontSize)") > 1.3 * small
    )
    user.type("n", "many")
    user.press("Reset")
    assert user.settled(view=None).drawn() == {"v": "1", "large": "1"}
    expect(user.page.locator(".box-n")).to_have_value("127")
    width, height = user.frame_size("plain-points")
    assert width == height


def test_uploads_and_pastes(user):
    user.open("profile=list")
    upload(user, "vector.txt", "# lattice\r\n3 # dimensions\r\n1024\r\n1\r\n275\r\n179\r\n".encode("utf-16"))
    assert user.settled(n=1024, s=3).tile("z") == "(1, 275, 179)"
    user.slide("n", "ArrowLeft")
    user.slide("n", "ArrowLeft")
    assert user.settled(n=256).tile("z") == "(1, 19, 179)"

    upload(user, "column.txt", b"1\n29\n")
    expect(user.text("does not say which N")).to_be_visible()
    assert user.tile("z") == "(1, 19, 179)"
    user.type("n", 127)
    user.press("It is for N = 127")
    assert user.settled(n=None, s=2).tile("z") == "(1, 29)"

    upload(user, "weights.csv", "\ufeffj;gamma\n1;0,5\n2;1/4\n".encode(), index=0)
    user.settled(gammas="0.5, 0.25")
    user.page.locator(".box-z").first.fill("# lattice\n2 # dimensions\n89\n1\n55\n")
    assert user.settled(n=89).tile("z") == "(1, 55)"
    for data, cause in [(b"1\n" * 600_000, "limit of 1 MB"), (b"# lattice\n3\n64\n1\n19\n", "cut off")]:
        upload(user, "bad.txt", data)
        expect(user.text(cause)).to_be_visible()
    assert user.tile("z") == "(1, 55)"


def test_downloads(user, capsys):
    user.open("view=rates&reach=8")
    lattice = ll.cbc(127, 4)
    assert ll.read_lattice(download(user, lambda: user.menu("Download", "The vector"))) == lattice
    points = download(user, lambda: user.menu("Download", "The points"))
    np.testing.assert_array_equal(np.loadtxt(points, delimiter=",", skiprows=1), lattice.points("tent"))
    runpy.run_path(str(download(user, lambda: user.menu("Download", "A Python snippet"))))
    assert repr(ll.worst_case_error(lattice)) in capsys.readouterr().out

    assert f"tent,127.0,{ll.worst_case_error(lattice)!r}" in download(
        user, lambda: user.save("rule-errors", "csv")
    ).read_text("utf-8")
    picture = download(user, lambda: user.save("rule-errors", "png")).read_bytes()
    assert picture.startswith(b"\x89PNG")
    assert len(picture) > 20_000
    drawing = download(user, lambda: user.save("rule-errors", "svg")).read_text("utf-8")
    assert "Convergence of the worst-case error" in drawing
    assert "tent, slope" in drawing
    paper = download(user, lambda: user.save("rule-errors", "pdf"))
    assert paper.read_bytes().startswith(b"%PDF")
    assert paper.name.startswith("rule-errors_space-sob_alpha-2_s-4")


@pytest.mark.parametrize("seed", [0])
def test_hasty_clicking_leaves_no_stale_figure(user, seed):
    """Nothing waits for the page between moves, so that results arrive for settings that have gone."""
    draw = random.Random(seed)
    user.open("reach=8").page.locator(".more-settings").click()
    for _ in range(6):
        for _ in range(3):
            tab = draw.choice(list(TABS.values()))
            user.tab(tab.label)
            user.slide(draw.choice(["n", "s", "alpha", "p"]), draw.choice(["ArrowLeft", "ArrowRight"]))
            user.press(draw.choice(["plain", "tent", "symmetrized"]))
        user.type("c", c := round(draw.uniform(0.1, 2), 3))
        settings = user.settled(c=c).drawn()
        assert settings.get("tab", "points") == tab.key
        snapshot = snapshot_of(**{key: text for key, text in settings.items() if key != "v"})
        assert dict(parse_qsl(urlsplit(user.page.url).query)) == settings
        for figure in VIEWS[settings.get("view", "rules")].figures:
            description = finished(figure, snapshot)
            for series in (
                [each for each in description.series() if not each.guide] if isinstance(description, Plot) else ()
            ):
                np.testing.assert_array_equal(
                    user.layers(figure.key)[series.name]["y"], series.y[description.visible(series)]
                )
