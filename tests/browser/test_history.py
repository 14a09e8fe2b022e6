"""Back, Undo and a reload lose no work, and what leaves the page is what is on it."""

from urllib.parse import parse_qsl, urlsplit

from playwright.sync_api import expect

import latticelab as ll


def go(user, steps, **expected):
    user.page.evaluate("steps => history.go(steps)", steps)
    return user.settled(**expected)


def drag(user, key):
    slider = user.page.locator(f".set-{key}").first.bounding_box()
    mouse, height = user.page.mouse, slider["y"] + slider["height"] / 2
    mouse.move(slider["x"] + 0.4 * slider["width"], height)
    mouse.down()
    for share in (0.3, 0.2, 0.15):
        mouse.move(slider["x"] + share * slider["width"], height)
        user.settled()
    mouse.up()


def test_back_moves_between_places_and_undo_between_settings(user):
    entries = user.open().page.evaluate("history.length")
    expect(user.page.get_by_role("button", name="Undo")).to_be_disabled()
    drag(user, "n")
    dragged = user.settled().drawn()["n"]
    assert user.page.evaluate("history.length") == entries
    user.page.keyboard.press("Control+z")
    user.settled(n=None)
    user.page.keyboard.press("Control+Shift+z")
    user.settled(n=dragged).view("dual").tab("Kernels")
    user.settled(view="kernel").type("s", 3)
    user.settled(s=3).type("n", 31)
    user.settled(n=31).page.locator(".box-s").press("Control+z")
    user.settled(n=dragged, s=3)

    go(user, -1, view="dual", s=3)
    go(user, 1, view="kernel", s=3).menu("Scenes", "The tent rule is limited")
    user.settled(view="decay", alpha=4, s=None)
    go(user, -1, view="kernel", alpha=None, s=3, n=dragged).press("Reset")
    user.settled(view=None, s=None).press("Undo")
    user.settled(view="kernel", s=3, n=dragged).view("worst").tab("Weights")
    user.settled(tab="weights").page.reload()
    user.settled().tab("Kernels")
    user.settled(view="worst", s=3)


def test_the_way_back_to_a_chapter_survives_a_reload(user):
    user.open("view=folding&stop=2&pins=n%3D31").press("Open in the lab")
    user.settled(back="folding:2", pins="n=31").page.reload()
    user.settled().press("← Back to the chapter")
    user.settled(view="folding", stop=2, back=None).tab("Kernels")
    user.settled(view="kernel").tab("Learn")
    user.settled(view="folding", stop=2)


def test_a_link_and_a_file_hold_what_was_typed_last_however_slow_the_connection(visit, server):
    user, held = visit(server.url, permissions=["clipboard-read", "clipboard-write"]), None

    def relay(socket):
        onward = socket.connect_to_server()
        socket.on_message(lambda frame: onward.send(frame) if held is None else held.append((onward, frame)))

    def slowly(n, click):
        nonlocal held
        held = []
        user.page.locator(".box-n").fill(str(n))
        click()
        expect(user.page.locator(".latticelab.pending")).to_have_count(1)
        frames, held = held, None
        for onward, frame in frames:
            onward.send(frame)

    user.page.route_web_socket("**/ws", relay)
    user.open()
    slowly(509, user.page.get_by_role("button", name="Copy link").click)
    expect(user.text("is on the clipboard")).to_be_visible()
    assert dict(parse_qsl(urlsplit(user.page.evaluate("navigator.clipboard.readText()")).query))["n"] == "509"
    with user.page.expect_download() as download:
        slowly(61, lambda: user.save("plain-points", "csv"))
    assert len(download.value.path().read_text("utf-8").splitlines()) == 1 + 61


def test_while_settings_clash_a_link_opens_the_same_figures_and_nothing_is_downloaded(user):
    user.open("n=509&s=6").choose("source", "fibonacci")
    user.settled(source="fibonacci").menu("Download", "The vector")
    expect(user.text("Nothing was downloaded")).to_be_visible()
    user.page.reload()
    assert user.settled(source="fibonacci").tile("z") == str(ll.cbc(509, 6).z)
    expect(user.text("Until you correct this, the figures use other settings")).to_be_visible()
