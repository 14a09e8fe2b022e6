"""Several visitors on one real server, without a browser."""

import asyncio
import gc
import re
import weakref

import panel as pn
import pytest
from tornado.httpclient import AsyncHTTPClient

from latticelab_dashboard import Explorer, explorer
from latticelab_dashboard.serving.capacity import raise_open_file_limit
from latticelab_dashboard.serving.page import page
from support.servers import LONG_SUM, MACOS_OPEN_FILES, ROOT, in_this_process, panel_serve
from support.wire import PATIENCE, WireVisitor

pytestmark = pytest.mark.slow


async def lesson(server):
    heavy = await WireVisitor().open(f"{server.url}?{LONG_SUM}")
    first, second = [await WireVisitor().open(server.url) for _ in range(2)]
    heavy.command(["compute", "summary"])
    await heavy.until(lambda: heavy.sees("Cancel"))

    first.edit("n", "251")
    second.edit("s", "2")
    await first.until(lambda: first.drawn == {"v": "1", "n": "251"})
    await second.until(lambda: second.drawn == {"v": "1", "s": "2"})
    assert first.sees("(1, 70, 95, 118)")
    assert second.sees("(1, 29)")
    assert heavy.sees("Cancel")

    # The sum would keep the processor busy for many minutes.
    heavy.close()
    await asyncio.to_thread(server.wait_until_idle)
    for visitor in (first, second):
        assert not visitor.faults
        visitor.close()


@pytest.fixture(scope="module")
def server():
    with panel_serve(open_files=MACOS_OPEN_FILES) as started:
        yield started
        assert not started.complaints()


def test_a_long_sum_holds_nobody_up_and_stops_when_its_visitor_leaves(server):
    asyncio.run(lesson(server))


def test_a_page_from_another_process_keeps_its_link_and_needs_no_internet(server):
    async def arrive():
        visitor = await WireVisitor(is_stranger=True).open(server.url + "?v=1&n=251")
        visitor.close()
        return visitor

    visitor = asyncio.run(arrive())
    assert visitor.sees("(1, 70, 95, 118)")
    assert not visitor.needs_the_internet()


def test_a_class_holds_more_connections_than_macos_allows_at_first(server):
    async def arrive():
        visitors = [await WireVisitor().open(server.url, as_a_browser=True) for _ in range(40)]
        held = server.connections()
        for visitor in visitors:
            visitor.close()
        return held

    raise_open_file_limit()
    assert asyncio.run(arrive())[0] > MACOS_OPEN_FILES


def documented_apps(folder):
    """Write the manual's two files, and a third with its line for sharing both ways."""
    manual = (ROOT / "docs" / "lecturing.md").read_text("utf-8").partition("### Students' pages that follow")[2]
    lecturer, students = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)[:2]
    both_ways = re.search(r"`(Explorer\(state=.*?)`", manual)[1]
    sources = {"lecturer": lecturer, "students": students}
    sources["partner"] = re.sub(r"Explorer\(\).follow.*(?=\.servable)", both_ways, students)
    sources["alone"] = (ROOT / "app.py").read_text("utf-8")
    for name, source in sources.items():
        (folder / f"{name}.py").write_text(source, "utf-8")
    return {name: folder / f"{name}.py" for name in sources}


async def follow_and_leave(url, explorers):
    lecturer = await WireVisitor().open(url + "lecturer?v=1&n=31&large=1")
    [shared] = explorers
    student, partner, alone = [await WireVisitor().open(url + name) for name in ("students", "partner", "alone")]
    assert (student.drawn, alone.drawn, len(explorers)) == ({"v": "1", "n": "31"}, {"v": "1"}, 4)

    student.edit("s", "2")
    await student.until(lambda: student.drawn == {"v": "1", "n": "31", "s": "2"})
    assert shared.s == 4
    lecturer.edit("n", "251")
    await student.until(lambda: student.drawn == {"v": "1", "n": "251"})
    assert student.sees("(1, 70, 95, 118)")

    partner.edit("tab", "kernels")
    for visitor in (lecturer, student):
        await visitor.until(lambda visitor=visitor: visitor.drawn.get("tab") == "kernels")
    await alone.until(lambda heard=alone.heard: alone.heard > heard)  # a heartbeat, and those must end too
    assert alone.drawn == {"v": "1"}
    for visitor in (student, partner, alone):
        assert not visitor.faults
        visitor.close()
    return lecturer


async def lecture(apps, explorers):
    with in_this_process(apps, check_unused_sessions_milliseconds=200) as (server, url):
        lecturer = await follow_and_leave(url, explorers)
        async with asyncio.timeout(PATIENCE):
            while len(explorers) > 1:
                await expire(server)
                gc.collect()
        lecturer.edit("n", "61")
        await lecturer.until(lambda: lecturer.drawn.get("n") == "61")
        lecturer.close()


async def expire(server):
    """End the sessions that nobody is connected to, as Bokeh does some 15 s later."""
    for session in server.get_sessions():
        if not session.connection_count:
            session.request_expiration()
    await asyncio.sleep(0.2)


def test_students_follow_the_lecturer_and_are_freed_when_they_leave(tmp_path, caplog, monkeypatch):
    caplog.set_level("WARNING", "panel")  # captured records would hold on to the page
    explorers = weakref.WeakSet()

    def page_and_note(state, **options):
        explorers.add(state)
        return page(state, **options)

    monkeypatch.setattr(explorer, "page", page_and_note)
    monkeypatch.setattr(explorer, "prepare_in_background", lambda catalogue: None)
    try:
        asyncio.run(lecture(documented_apps(tmp_path), explorers))
    finally:
        pn.state.cache.clear()


async def visit_widgets_and_leave(shared):
    columns = weakref.WeakSet()

    def app():
        columns.add(column := shared.widgets("n"))
        return column

    with in_this_process(app, check_unused_sessions_milliseconds=200) as (server, url):
        await AsyncHTTPClient().fetch(url)
        assert len(columns) == 1
        async with asyncio.timeout(PATIENCE):
            while columns:
                await expire(server)
                gc.collect()


def test_a_visitors_widgets_are_freed_although_their_explorer_is_shared(caplog):
    caplog.set_level("WARNING", "panel")
    asyncio.run(visit_widgets_and_leave(Explorer()))


def test_only_an_explorer_can_be_followed():
    with pytest.raises(ValueError, match="leader = 'lecture' is not an Explorer"):
        Explorer().follow("lecture")
