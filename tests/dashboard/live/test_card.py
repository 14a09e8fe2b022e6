from latticelab_dashboard.figures.layout import Figure
from latticelab_dashboard.figures.plots import Caption, Sheet
from latticelab_dashboard.live import card as card_module
from latticelab_dashboard.live.card import Card
from latticelab_dashboard.live.lane import Lane
from latticelab_dashboard.model.allowance import OverBudget
from support.drawing import snapshot_of

LANE = Lane(lambda: None, lambda: True)


def draw(problem, settings):
    if problem.n == 5:
        raise ValueError("Not for five.")
    yield Sheet(caption=Caption(f"half of {problem.n}"))
    if problem.n == 7:
        raise OverBudget(20)
    yield Sheet(caption=Caption(f"all of {problem.n}"))


def card_at(n):
    card = Card(Figure("test", "A test", draw))
    LANE.run_now([card.ask(snapshot_of(n=n))])
    card.face()
    return card


def test_a_figure_of_earlier_settings_is_dimmed_once_the_new_one_is_late(monkeypatch):
    card = card_at(11)
    task = card.ask(snapshot_of(n=13))
    monkeypatch.setattr(card_module, "LATE_SECONDS", 1000)
    assert not card.face().is_old
    monkeypatch.setattr(card_module, "LATE_SECONDS", 0)
    assert (card.face().is_old, card.face().rendering.sheet.note) == (True, "all of 11")
    LANE.run_now([task])
    assert (card.face().is_old, card.face().rendering.sheet.note) == (False, "all of 13")


def test_a_moving_slider_shows_the_newest_result_there_is():
    card = card_at(11)
    LANE.run_now([card.ask(snapshot_of(n=13)), card.ask(snapshot_of(n=17))])
    card.ask(snapshot_of(n=19))
    assert (card.face().is_done, card.face().rendering.sheet.note) == (False, "all of 17")


def test_a_refusal_takes_the_old_figure_away():
    card = card_at(11)
    LANE.run_now([card.ask(snapshot_of(n=5))])
    assert (card.face().rendering, card.face().reason) == (None, "Not for five.")


def test_work_that_stops_short_keeps_what_it_found_and_offers_to_go_on():
    face = card_at(7).face()
    assert face.rendering.sheet.note == "half of 7"
    assert "about 20 s" in face.reason
    assert 'data-do="compute"' in face.offer
