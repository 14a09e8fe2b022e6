import threading
import time

import pytest

import latticelab as ll
from latticelab.support.progress import report
from latticelab_dashboard.display.live.tasks import Task, TaskQueue
from latticelab_dashboard.figures.allowance import OverBudget

PATIENCE = 60


def run(lane_is_wanted, first, meanwhile):
    """Start a task that never ends by itself, do something meanwhile, and wait for the lane to come to rest."""
    lane = TaskQueue(lambda: None, lane_is_wanted)
    started, stopped = threading.Event(), threading.Event()

    def endless():
        started.set()
        try:
            while True:
                report(0.5)
        finally:
            stopped.set()

    first.work = endless
    lane.submit([first])
    assert started.wait(PATIENCE)
    meanwhile(lane)
    assert stopped.wait(PATIENCE)
    while lane._is_running:
        time.sleep(0.001)


def test_newer_work_drops_older():
    old, skipped, new = Task(None), Task(lambda: "skipped"), Task(lambda: "new")
    run(lambda: True, old, lambda lane: (lane.submit([skipped]), lane.submit([new])))
    assert (old.done, skipped.result, new.result, new.done) == (False, None, "new", True)


def test_one_update_after_another_takes_no_new_thread_each():
    """Each thread that has used FLINT leaves memory behind for good."""
    finished, threads = threading.Semaphore(0), set()
    for _ in range(200):
        TaskQueue(finished.release, lambda: True).submit([Task(lambda: threads.add(threading.current_thread()))])
        assert finished.acquire(timeout=PATIENCE)
    assert len(threads) < 50


def test_cancelling_ends_the_task():
    task = Task(None, may_take_long=True)
    run(lambda: True, task, lambda lane: setattr(task, "cancelled", True))
    assert (task.done, task.result, task.fraction) == (True, None, 0.5)


def test_work_stops_when_its_visitor_leaves():
    here, task = [True], Task(None)
    run(lambda: bool(here), task, lambda lane: here.clear())
    assert not task.done


@pytest.mark.parametrize(
    ("n", "rule", "kind", "words"), [(2**18, "tent", OverBudget, ""), (2**27, "plain", ValueError, "limit of 1 GiB")]
)
def test_costly_work_is_refused_before_it_starts(n, rule, kind, words):
    task = Task(lambda: ll.worst_case_error(ll.korobov_lattice(n, 4, 3), rule=rule, alpha=2))
    TaskQueue(lambda: None, lambda: True).run_now([task])
    assert isinstance(task.failure, kind)
    assert words in str(task.failure)
    assert task.fraction == 0


def test_a_fault_becomes_a_message(caplog):
    TaskQueue(lambda: None, lambda: True).run_now([task := Task(lambda: {}["lost"])])
    assert (task.result, task.done) == (None, True)
    assert "KeyError" in str(task.failure)
    assert "A figure failed" in caplog.text
