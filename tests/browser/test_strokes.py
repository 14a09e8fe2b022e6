"""Weights drawn by mouse, keys and finger."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import latticelab as ll
from latticelab.files import parse_weights
from latticelab_dashboard.plotting import wording
from support.driver import SIZES


def gammas(user):
    return np.array(parse_weights(user.settled(profile="list").drawn()["gammas"]))


def test_one_stroke_draws_a_profile_and_is_one_step(user):
    j, mouse = np.arange(1, 51), user.page.mouse
    user.open("view=shape&s=50&n=251")
    start, end, floor = (user.place("profile", *place) for place in ((1, 1), (41, 1e-4), (50, 4e-6)))
    mouse.move(*start)
    mouse.down()
    mouse.move(*end, steps=3)
    assert_allclose(gammas(user)[:40], 10 ** (-(j[:40] - 1) / 10), rtol=0.08)  # while the button is still down
    mouse.move(end[0], floor[1])
    mouse.move(floor[0] + 20, floor[1])
    mouse.up()
    drawn = gammas(user)
    assert not drawn[41:].any()
    assert user.tile("z") == wording.vector(ll.cbc(251, 50, drawn).z)
    expect(user.page.locator("[data-figure=pairs] .note")).to_contain_text("larger (better) than before")
    user.page.keyboard.press("Control+z")
    user.settled(profile=None, before=None)

    keys = user.page.keyboard
    user.page.locator(".pad").focus()
    for key in ("Home", "ArrowRight", "ArrowUp", "ArrowUp", "ArrowUp"):
        keys.press(key)
    expect(user.page.get_by_role("slider", name="Coordinate weights.")).to_have_attribute(
        "aria-valuetext", "coordinate 2: 0.5"
    )
    keys.down("Shift")
    for _ in range(6):
        keys.press("ArrowRight")
    keys.up("Shift")
    keys.press("0")
    assert_allclose(gammas(user), [*0.5 ** np.arange(7), 0, *1 / j[8:] ** 2], rtol=0.01)
    keys.press("Control+z")
    keys.press("Control+z")
    assert_allclose(gammas(user), [1, 0.5, *1 / j[2:] ** 2])


def test_a_finger_takes_a_point_from_afar_and_scrolls_elsewhere(visit, server):
    user = visit(server.url, *SIZES["phone"], has_touch=True, is_mobile=True).open("view=shape")
    screen = user.context.new_cdp_session(user.page)

    def touch(kind, *place):
        points = [{"x": place[0], "y": place[1]}] if place else []
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    def swipe(start, end):
        touch("touchStart", *start)
        for place in np.linspace(start, end, 6)[1:].tolist():
            touch("touchMove", *place)

    (x, y), (_, wanted) = user.place("profile", 4, 1 / 16), user.place("profile", 4, 2)
    swipe((x - 15, y + 15), (x - 10, wanted + 15))
    assert gammas(user) == pytest.approx([1, 1 / 4, 1 / 9, 2], rel=0.05)
    expect(user.page.locator(".pad .reading")).to_be_in_viewport()
    for tile in ("z", "error"):
        expect(user.page.locator(f"[data-tile={tile}]")).to_be_in_viewport()
    touch("touchEnd")
    expect(user.page.locator(".pad .drawn")).to_have_attribute("d", "")

    swipe(user.place("profile", 2, 0.005), user.place("profile", 4.2, 0.005))
    touch("touchEnd")
    assert gammas(user) == pytest.approx([1, 0.005, 0.005, 0.005], rel=0.05)
    expect(user.page.locator(".pad .drawn")).to_have_attribute("d", "")

    before, (x, y) = user.drawn(), user.place("profile", 1, 0.005)
    swipe((x, y), (x + 3, y - 150))
    touch("touchEnd")
    expect(user.page.locator(".main")).not_to_have_js_property("scrollTop", 0)
    assert user.settled().drawn() == before
