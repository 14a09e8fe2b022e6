import pytest

from latticelab_dashboard.authoring import Figure
from latticelab_dashboard.compute.tasks import TaskQueue
from latticelab_dashboard.compute.time_limits import OverBudget
from latticelab_dashboard.plotting.plots import Caption, Description
from latticelab_dashboard.ui.live import jobs
from latticelab_dashboard.ui.live.jobs import FigureJob
from support.drawing import snapshot_of
from support.markup import select

LANE = TaskQueue(lambda: None, lambda: True)


def draw(problem, settings):
    if problem.n == 5:
        raise ValueError("Not for five.")
    yield Description(caption=Caption(f"half of {problem.n}"))
    if problem.n == 7:
        raise OverBudget(20)
    yield Description(caption=Caption(f"all of {problem.n}"))


def job_at(n):
    job = FigureJob(Figure("test", "A test", draw))
    LANE.run_now([job.ask(snapshot_of(n=n))])
    job.status()
    return job


def test_a_figure_of_earlier_settings_is_dimmed_once_the_new_one_is_late(monkeypatch):
    job = job_at(11)
    task = job.ask(snapshot_of(n=13))
    monkeypatch.setattr(jobs, "LATE_SECONDS", 1000)
    assert not job.status().is_old
    monkeypatch.setattr(jobs, "LATE_SECONDS", 0)
    assert (job.status().is_old, job.status().rendering.description.note) == (True, "all of 11")
    LANE.run_now([task])
    assert (job.status().is_old, job.status().rendering.description.note) == (False, "all of 13")


@pytest.mark.parametrize(
    ("is_steady", "late", "expected"), [(False, 1000, "half of 19"), (True, 1000, "all of 11"), (True, 0, "half of 19")]
)
def test_a_steady_figure_shows_no_half_picture_until_it_is_late(monkeypatch, is_steady, late, expected):
    def watched(problem, settings):
        for description in draw(problem, settings):
            yield description
            seen.append(job.status().rendering.description.note if problem.n == 19 else "")

    monkeypatch.setattr(jobs, "LATE_SECONDS", late)
    job, seen = FigureJob(Figure("test", "A test", watched, is_steady=is_steady)), []
    for n in (11, 19):
        seen.clear()
        LANE.run_now([job.ask(snapshot_of(n=n))])
        assert job.status().rendering.description.note == f"all of {n}"
    assert seen[0] == expected


def test_a_moving_slider_shows_the_newest_result_there_is():
    job = job_at(11)
    LANE.run_now([job.ask(snapshot_of(n=13)), job.ask(snapshot_of(n=17))])
    job.ask(snapshot_of(n=19))
    assert (job.status().is_done, job.status().rendering.description.note) == (False, "all of 17")


def test_a_refusal_takes_the_old_figure_away():
    job = job_at(11)
    LANE.run_now([job.ask(snapshot_of(n=5))])
    assert (job.status().rendering, job.status().reason) == (None, "Not for five.")


def test_work_that_stops_short_keeps_what_it_found_and_offers_to_go_on():
    face = job_at(7).status()
    assert face.rendering.description.note == "half of 7"
    assert "about 20 seconds" in face.reason
    assert select(face.offer, "[data-do=compute]")


def test_an_offer_gives_all_the_time_that_is_left_or_says_that_it_cannot():
    def offer(remaining, may_grow=False):
        job = job_at(7)
        job.task.failure.remaining, job.task.failure.may_grow = remaining, may_grow
        return job.status().reason

    assert offer(None) == "The next part of the computation takes about 20 seconds, and more may follow."
    assert offer(300).startswith("Finishing this figure takes about 5 minutes, so")
    assert offer(300, True).startswith("Finishing this figure takes about 5 minutes or more")
    assert (
        offer(7200)
        == "Finishing this figure takes about 2 hours. Each click on Compute continues the work for up to 30 minutes."
    )
