from latticelab_dashboard.serving import capacity
from latticelab_dashboard.serving.capacity import ABSENT_SECONDS, LOADING_SECONDS, VisitorLimit


def test_a_visitor_counts_while_the_page_loads_and_while_it_stays(monkeypatch):
    clock, room = [1000.0], VisitorLimit(2)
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


def test_a_process_that_died_with_the_lock_stops_nobody(monkeypatch):
    monkeypatch.setattr(capacity, "LOCK_SECONDS", 0.01)
    room = VisitorLimit(2)
    room._lock.acquire()
    assert room.reserve() == 0
    assert room._lock.acquire(block=False)
