"""Pins and the state before, through the commands of a display."""

import base64
import re
from urllib.parse import parse_qsl

import pytest

import latticelab as ll
from latticelab_dashboard.settings.implications import reset_values
from latticelab_dashboard.settings.snapshot import Settings
from support.catalogue import OUTLINE
from support.markup import select
from support.screens import controller_of, markup_of
from support.settings import DEFAULTS

TWENTY = [1 / (j + 2) for j in range(20)]
FIGURE_VIEWS = {figure: view for view, figures in OUTLINE.figures_of_view.items() for figure in figures}


def lab(**settings):
    return controller_of(**{"view": "shape"} | settings)


def do(display, *commands):
    for gesture, command in enumerate(commands):
        display.perform([["gesture", (id(command), gesture)], command])
    return display.screen()


def link(display):
    return dict(parse_qsl(display.screen()["link"]))


def names(display):
    return [pin.label for pin in Settings.of(display.state.values()).pinned]


def test_using_a_pin_leaves_the_boxes_that_it_does_not_read():
    display = lab(pins="rule=plain&p=3", gammas=TWENTY, z="1, 5, 7, 9, 11", s=4, sets="1,5: 2", profile="list")
    boxes = [getattr(display.state, key) for key in ("gammas", "z", "sets")]
    do(display, ["use-pin", "1"])
    assert display.state.lattice == ll.cbc(127, 4, [j**-3 for j in range(1, 5)], "plain")
    assert [getattr(display.state, key) for key in ("gammas", "z", "sets")] == boxes
    assert names(display) == ["pin 1"]


def test_numbers_that_a_pin_replaces_are_pinned_first():
    pin = "profile=list&gammas=1,2,3,4"
    display = lab(pins=pin, gammas=TWENTY, s=4)
    assert "kept as pin 2" in do(display, ["use-pin", "1"])["notice"]
    do(display, ["use-pin", "2"], ["edit", "s", "20"])
    assert (list(display.state.weights.product), len(names(display))) == (TWENTY, 2)


def press(display, label):
    """Click the button with this label, and return the new screen."""
    buttons = select(markup_of(display.screen()), "[data-do][data-value]")
    button = next(button for button in buttons if button.text.startswith(label))
    return do(display, [button["data-do"], button["data-value"]])


@pytest.mark.parametrize("own", [{"profile": "power"}, {"s": 21}], ids=["not in use", "too few for s"])
def test_a_list_is_pinned_first_even_if_the_figures_do_not_use_it(own):
    display = lab(pins="profile=list&gammas=1,2,3,4")
    display.state.param.update(gammas=TWENTY, **own)
    assert "kept as pin 2" in do(display, ["use-pin", "1"])["notice"]
    do(display, ["use-pin", "2"], ["edit", "s", "20"])
    assert list(display.state.weights.product) == TWENTY


@pytest.mark.parametrize(
    ("others", "z", "advice"), [("|p=1|p=3|p=4", "1, 5, 7, 9", "Remove a pin"), ("", "1, 127, 7, 9", "conflict")]
)
def test_numbers_that_cannot_be_pinned_are_replaced_only_on_request(others, z, advice):
    display = lab(pins="profile=list&gammas=1,2,3,4&source=typed&z=1,2,3,4" + others)
    display.state.param.update(gammas=TWENTY, z=z, s=4)
    values, notice = display.state.values(), do(display, ["use-pin", "1"])["notice"]
    assert display.state.values() == values
    assert re.search(f"Nothing was changed.*your vector and weights.*{advice}", notice)
    press(display, "Replace anyway")
    assert (display.state.lattice.z, display.state.weights.product) == ((1, 2, 3, 4),) * 2


def drag(figure):
    return lambda display: display.perform([["gesture", 1], ["drag", figure, [[2, 5]]], ["drag", figure, [[3, 7]]]])


@pytest.mark.parametrize("pins", ["", "p=0|p=1|p=3|p=4"])
@pytest.mark.parametrize(
    ("box", "numbers", "view", "act"),
    [
        ("gammas", TWENTY, "shape", drag("profile")),
        ("orders", TWENTY, "by-size", drag("order-weights")),
        ("sets", "1: 3; 1,2: 7", FIGURE_VIEWS["pair-weights"], lambda display: press(display, "Edit each pair")),
        ("z", "1, 5, 7, 9", FIGURE_VIEWS["landscape"], lambda display: do(display, ["tap", "landscape", 9, 0.01])),
    ],
)
def test_a_figure_never_overwrites_a_box_that_is_not_in_use(box, numbers, view, act, pins):
    display = lab(**{box: numbers}, profile="power", source="cbc", s=4, view=view, pins=pins)
    entered = getattr(display.state, box)
    display.screen()  # a click refers to the plot that was last shown
    act(display)
    if pins:
        assert (getattr(display.state, box), "Nothing was changed" in display.notice) == (entered, True)
        press(display, "Replace anyway")
        assert getattr(display.state, box) != entered
    else:
        assert (getattr(display.state, box) != entered, "kept as pin 1" in display.notice) == (True, True)
        do(display, ["use-pin", "1"])
        assert getattr(display.state, box) == entered


def test_drawing_on_the_weights_on_show_needs_no_pin_and_they_remain_protected():
    display = lab(gammas=TWENTY, s=4)
    drag("profile")(display)
    assert (names(display), display.notice) == ([], "")
    assert "kept as pin 1" in do(display, ["edit", "profile", "power"], ["drag", "profile", [[1, 2]]])["notice"]


def test_weights_that_were_only_drawn_are_replaced_with_a_message_and_take_no_pin():
    display = lab()
    screen = do(display, ["drag", "profile", [[1, 2]]], ["edit", "profile", "power"], ["drag", "profile", [[2, 2]]])
    assert (names(display), "This replaced your weights" in screen["notice"]) == ([], True)


def test_a_button_or_a_file_says_that_it_replaced_the_weights():
    display = lab(gammas=TWENTY, s=4)
    assert "This replaced your weights" in do(display, ["set", "gammas=4,3,2,1"])["notice"]
    screen = do(display, ["upload", "gammas", "w.txt", base64.b64encode(b"5 6 7 8").decode()])
    assert "This replaced your weights" in "".join(screen.values())


def test_reset_names_the_pins_that_it_removes_and_the_weights_that_they_held():
    display = lab(pins="p=0&name=flat", gammas=TWENTY, s=4)
    pins = do(display, ["pin"]) and display.state.pins
    display.start_from(DEFAULTS)
    assert "replaced your weights, and removed the pins “flat”, “pin 2”. Undo" in display.notice
    do(display, ["undo"])
    assert display.state.pins == pins


def test_a_fresh_start_says_what_it_replaced():
    display = lab(z="1, 5, 7, 9", gammas=TWENTY, s=4)
    display.start_from(reset_values({}, display.state.values()))
    assert not display.notice
    display.start_from(reset_values({"z": "1, 42"}, display.state.values()))
    assert "This replaced your vector. Undo" in display.notice
    display.start_from(reset_values({"z": "1, 5"}, display.state.values()))
    assert not display.notice


@pytest.mark.parametrize("name", ['<img src="x"> & co', "a|b&n=3%20+", "γ = j⁻² 速", "c^φ $$x$$"])
def test_a_name_is_kept_as_text(name):
    display = lab(pins="p=0", view="compare")
    screen = do(display, ["pin"], ["edit", "pin-name-1", name], ["pin"])
    assert names(display) == names(lab(pins=link(display)["pins"])) == [name, "pin 2"]
    assert not [slot for slot, piece in screen.items() if "<img" in piece and not slot.startswith(("plot", "origin"))]
    labels = display.state.dataframe("rule-errors")["series"]
    assert any(label.startswith(f"{name} (tent") for label in labels)


def test_a_name_tells_its_pin_from_the_others():
    display = lab(pins="p=0&name=flat|p=1")
    for name, cause in (("flat", "is taken"), ("now", "is taken"), ("pin 1", "is taken"), ("x" * 25, "limit is 24")):
        assert cause in "".join(do(display, ["edit", "pin-name-2", name]).values())
        assert names(display) == ["flat", "pin 2"]
    assert names(lab(pins="p=0&name=same|p=1&name=same")) == ["pin 1", "pin 2"]


def test_a_comparison_follows_its_pin_when_another_is_removed():
    display = lab(pins="p=0|p=1&name=slow|p=3", against="2")
    do(display, ["unpin", "1"])
    assert (names(display), display.state.against) == (["slow", "pin 2"], "1")
    do(display, ["unpin", "1"])
    assert (names(display), display.state.against) == (["pin 1"], "before")


def test_a_stroke_is_one_step_and_is_compared_with_its_start():
    display = lab(s=8)
    do(display, ["edit", "p", "3"])
    display.perform([["gesture", 1], ["drag", "profile", [[3, 0]]], ["drag", "profile", [[3, 2], [8, 9]]]])
    assert display.state.weights == ll.ProductWeights([1, 1 / 8, 2, 1 / 64, 1 / 125, 1 / 216, 1 / 343, 9])
    shown = display.jobs["pairs"].status().rendering.description
    assert "larger (better) than before" in shown.note
    assert list(display.state.dataframe("pairs")["ρ now/then"]) == list(shown.numbers["ρ now/then"])

    reopened = lab(**{key: value for key, value in link(display).items() if key != "v"})
    assert (reopened.screen()["plot pairs"], link(reopened)) == (display.screen()["plot pairs"], link(display))
    do(display, ["undo"])
    assert (display.state.profile, link(display)["before"]) == ("power", "p=2")
    do(display, ["undo"])
    assert "before" not in link(display)


def test_other_views_and_figures_do_not_depend_on_the_way_there():
    direct, roundabout = lab(p=3), lab()
    do(roundabout, ["edit", "p", "3"])
    assert roundabout.jobs["profile"].snapshot == direct.jobs["profile"].snapshot
    for display in (direct, roundabout):
        do(display, ["edit", "view", "dual"])
    assert (roundabout.snapshot, link(roundabout)) == (direct.snapshot, link(direct))


def test_a_stroke_through_0_keeps_the_proportions_of_general_weights():
    display = lab(profile="general", view="by-size")
    display.perform([["gesture", 1], ["drag", "order-weights", [[2, 0]]], ["drag", "order-weights", [[2, 2]]]])
    assert [display.state.weights.of(u) for u in ((1, 2), (2, 3), (1, 3))] == [2, 0.5, 0]


def test_a_stroke_does_not_overwrite_a_list_that_clashes():
    display = lab(s=6)
    screen = do(display, ["set", "profile=list&gammas=5,6,7"], ["drag", "profile", [[1, 2]]])
    assert (display.state.gammas, "cannot drag the weights" in screen["notice"]) == ("5,6,7", True)
