"""Phones, projectors, keyboards and screen readers."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from latticelab_dashboard.content.catalogue import BUILT_IN
from latticelab_dashboard.figures.glossary import GLOSSARY
from support.driver import SIZES

TOUCH = {"has_touch": True, "is_mobile": True}


def serious_faults(visitor):
    report = Axe().run(visitor.page, options={}).response
    found, passed = report["violations"], {rule["id"]: len(rule["nodes"]) for rule in report["passes"]}
    assert passed["color-contrast"] > 10  # it sees into the component's shadow tree
    grave = [fault for fault in found if fault["impact"] in ("serious", "critical") or "heading" in fault["id"]]
    return [(fault["id"], node["html"][:150], node["failureSummary"]) for fault in grave for node in fault["nodes"][:2]]


@pytest.mark.parametrize("theme", ["default", "dark"])
def test_axe_finds_nothing_serious(theme, user):
    user.open(f"theme={theme}&reach=7")
    user.type("n", "many")
    user.page.locator(".menu summary").first.click()
    assert not serious_faults(user)
    for query in ("tab=learn", "view=checks", "view=split&profile=pod&z=1,5", "view=compare&pins=p%3D3"):
        user.open(f"theme={theme}&{query}")
        for choice in user.page.get_by_role("radio").all()[:1]:
            choice.check()
        assert not serious_faults(user), query
    user.open(f"theme={theme}&view=maps&n=262139&s=10&a=77777").press("Compute")
    expect(user.page.get_by_role("progressbar")).to_be_visible()
    assert not serious_faults(user)


def test_every_view_on_a_phone(server, visit):
    phone = visit(server.url, *SIZES["phone"], **TOUCH).open("reach=7")
    assert not serious_faults(phone)
    for key in BUILT_IN.views:
        phone.page.get_by_role("combobox", name="View").select_option(key)
        phone.settled(view=None if key == "rules" else key)
        assert not phone.overflows(), key
        first, row = (phone.page.locator(piece).first.bounding_box() for piece in (".card", ".row"))
        assert first["y"] < 150, key
        assert row["y"] + row["height"] <= SIZES["phone"][1] + 1, key
        for plot in phone.page.locator("[data-plot]").all():
            assert len(plot.get_attribute("aria-label")) > 40
        for plot in phone.page.locator(".card").first.locator("[data-plot]").all():
            assert plot.bounding_box()["y"] + plot.bounding_box()["height"] <= row["y"], key


def test_a_phones_settings_leave_the_figure_in_sight_and_a_tap_explains(server, visit):
    phone = visit(server.url, *SIZES["phone"], **TOUCH).open()
    expect(phone.page.locator(".sidebar")).to_be_hidden()
    phone.page.get_by_role("button", name="Settings").tap()
    plot, row = (phone.page.locator(piece).first.bounding_box() for piece in ("[data-plot]", ".row"))
    assert plot["y"] + plot["height"] <= row["y"]
    phone.page.locator("[data-id=alpha] dfn").tap()
    expect(phone.page.get_by_role("tooltip")).to_have_text(GLOSSARY["alpha"].meaning)
    phone.type("n", 31)
    assert len(phone.settled(n=31).layers("plain-points")["points"]["x"]) == 31


@pytest.mark.parametrize("size", ["laptop", "wide"])
def test_the_figures_fill_the_window(size, server, visit):
    visitor, height = visit(server.url, *SIZES[size]), SIZES[size][1]
    for query in ("", "tab=learn", "tab=convergence&reach=7", "tab=kernels"):
        visitor.open(query)
        boxes = [piece.bounding_box() for piece in visitor.page.locator(".foot, .row").all()]
        assert 0.92 * height < max(box["y"] + box["height"] for box in boxes) <= height, query
        assert not visitor.overflows()


def test_by_keyboard_alone(user):
    keyboard = user.open().page.keyboard

    def reach(selector):
        target = user.page.locator(selector).first
        for _ in range(80):
            keyboard.press("Tab")
            if target.evaluate("element => element.matches(':focus')"):
                return
        raise AssertionError(f"Tab never reaches {selector}.")

    reach(".menu summary")
    keyboard.press("Enter")
    reach("[data-do=scene]")
    keyboard.press("Enter")
    user.settled(source="fibonacci")
    reach("[data-id=alpha] dfn")
    expect(user.page.get_by_role("tooltip")).to_have_text(GLOSSARY["alpha"].meaning)
    reach(".set-alpha")
    keyboard.press("ArrowRight")
    user.settled(alpha=3)
    reach(".tabs [value=learn]")
    keyboard.press("Enter")
    user.settled(tab="learn")
    reach(".set-stop")
    keyboard.press("Home")
    user.settled(stop=1)
    reach("[type=radio]")
    keyboard.press("Space")
    expect(user.page.locator(".reply").first).to_be_visible()
    reach(".onward .primary")
    for view in ("vector", "waves"):  # the focus stays on Next
        keyboard.press("Enter")
        user.settled(view=view)
