from latticelab_dashboard.serving import capacity
from latticelab_dashboard.serving.capacity import ABSENT_SECONDS, LOADING_SECONDS, Seats


def test_a_seat_is_held_while_its_page_loads_and_while_its_visitor_stays(monkeypatch):
    clock, room = [1000.0], Seats(2)
    monkeypatch.setattr(capacity.time, "time", lambda: clock[0])
    room.assign(room.reserve(), "stays")
    room.assign(room.reserve(), "never connects")
    assert room.reserve() is None

    clock[0] += LOADING_SECONDS + 1
    room.renew(["stays", "came late"])
    assert room.reserve() is None

    clock[0] += ABSENT_SECONDS + 1
    room.renew(["stays"])
    assert (room.reserve(), room.reserve()) == (1, None)
