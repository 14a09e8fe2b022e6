"""A room of visitors on this machine, against `latticelab`. Each changes a control every 5 s for 2 minutes."""

import asyncio
import random
import time
from collections.abc import Iterator
from functools import partial

import numpy as np
import psutil
from report import Row

from latticelab_dashboard.serving.capacity import raise_open_file_limit
from latticelab_dashboard.tabs import TABS
from support.servers import LONG_SUM, MACOS_OPEN_FILES, Server, latticelab, panel_serve
from support.wire import WireVisitor

Waits = list[tuple[float, float]]

PAUSE, CHANGES = 5, 24
# The number of visitors that each number of processes must serve, and the number to aim for.
ROOMS = {1: (30, 50), 2: (60, 100)}
EDITS = {
    "n": ["31", "61", "251", "509", "1021", "2039", "4093"],
    "s": ["2", "3", "5", "6", "8", "10"],
    "alpha": ["1", "3", "4", "6"],
    "p": [f"{tenths / 10:g}" for tenths in range(11, 40) if tenths != 20],
}


def _settings(visitor: WireVisitor) -> dict[str, str]:
    """The Weights tab adds the state before the last change, which is no setting of the student's."""
    return {key: text for key, text in visitor.drawn.items() if key != "before"}


async def _student(visitor: WireVisitor, seed: int, changes: int, pause: float) -> Waits:
    """The seconds from each change to the first new plot, and until all that the visitor sees is up to date."""
    draw, waits, expected = random.Random(seed), [], dict(visitor.drawn)
    await asyncio.sleep(draw.uniform(0, pause))
    for _ in range(changes):
        start, key = time.perf_counter(), draw.choice([*EDITS, "tab"])
        if key == "tab":
            tab = draw.choice([tab for tab in TABS.values() if tab.key != expected.get("tab", "points")])
            expected |= {"tab": tab.key, "view": tab.views[0].key}
        else:
            expected[key] = draw.choice([text for text in EDITS[key] if text != expected.get(key)])
        visitor.edit(key, expected[key])
        # Exactly this visitor's own settings: one that leaked in from another would never match.
        wanted = {key: text for key, text in expected.items() if text not in ("points", "rules")}
        await visitor.until(
            lambda wanted=wanted, old=visitor.plotted: _settings(visitor) == wanted or visitor.plotted > old
        )
        first = time.perf_counter() - start
        await visitor.until(lambda wanted=wanted: _settings(visitor) == wanted)
        waits.append((first, time.perf_counter() - start))
        await asyncio.sleep(pause - waits[-1][1])
    return waits


async def _arrive(server: Server) -> tuple[WireVisitor, float]:
    """Fetch the scripts and hold the connections that a browser would, though without the time to run the scripts."""
    start, visitor = time.perf_counter(), await WireVisitor().connect(server.url, as_a_browser=True)
    await visitor.until(lambda: visitor.drawn and visitor.plotted)
    return visitor, time.perf_counter() - start


async def _lesson(server: Server, size: int, first_seed: int, changes: int, pause: float = PAUSE) -> list[Row]:
    visitors, joins = zip(*await asyncio.gather(*(_arrive(server) for _ in range(size))), strict=True)
    students = (_student(visitor, first_seed + place, changes, pause) for place, visitor in enumerate(visitors))
    lesson, peak = asyncio.gather(*students), 0
    while not lesson.done():
        peak = max(peak, await asyncio.to_thread(server.memory))
        await asyncio.sleep(0.5)
    shares = await asyncio.to_thread(server.connections)
    plotted, complete = np.concatenate(lesson.result()).T
    for visitor in visitors:
        assert not visitor.faults
        visitor.close()
    remark = (
        f"{len(complete)} updates, median {np.median(complete):.2f} s, slowest {complete.max():.2f} s; "
        f"95% plotted within {np.percentile(plotted, 95):.2f} s"
    )
    return [
        Row("All open the page at once, and the last has its plots", max(joins), limit=10),
        Row("95% of updates are complete within", float(np.percentile(complete, 95)), limit=1, remark=remark),
        Row("Connections that each process holds at the end", None, remark=", ".join(map(str, shares))),
        Row("The server’s peak memory", None, remark=f"{peak / 2**20:.0f} MB", verdict=("under 2 GB", peak < 2e9)),
    ]


async def _class(server: Server, size: int, served_by: str) -> list[Row]:
    (await WireVisitor().open(server.url)).close()
    await asyncio.to_thread(server.wait_until_idle)
    return [Row(f"**{size} visitors on {served_by}**", None), *await _lesson(server, size, CHANGES, CHANGES)]


async def _beside_a_long_sum(server: Server) -> list[Row]:
    heavy = await WireVisitor().open(f"{server.url}?{LONG_SUM}")
    heavy.command(["compute", "summary"])
    await heavy.until(lambda: heavy.sees("Cancel"))
    rows = await _lesson(server, 30, CHANGES // 4, CHANGES // 4)
    assert heavy.sees("Cancel")
    heavy.close()
    await asyncio.sleep(2)
    load = await asyncio.to_thread(psutil.Process(server.pid).cpu_percent, 2)
    idle = Row("Processor use 2 s after that visitor leaves", None, remark=f"{load:.0f}% of a core")
    return [Row("**30 visitors on 1 process for 30 s, beside a long sum**", None), *rows[1:], idle]


async def _five_classes(server: Server) -> list[Row]:
    """Each makes as many changes as a class above, to values of its own, but with pauses of a second."""
    sizes = []
    for number in range(5):
        await _lesson(server, 30, 1000 * number, CHANGES, pause=1)
        await asyncio.sleep(27)  # Bokeh keeps a session for up to 20 s, and Panel collects 5 s later
        sizes.append(server.memory() / 2**20)
    remark = ", ".join(f"{size:.0f}" for size in sizes) + " MB"
    verdict = "the last two add under 5%", sizes[4] < 1.05 * sizes[2]
    return [Row("Memory after each of five classes of 30", None, remark=remark, verdict=verdict)]


def _on_a_new_server(start, work, *arguments: object) -> list[Row]:
    with start(open_files=MACOS_OPEN_FILES) as server:
        rows = asyncio.run(work(server, *arguments))
        assert not server.complaints(), server.log.read_text()[-4000:]
    return rows


def measure() -> Iterator[Row]:
    raise_open_file_limit()  # for the visitors
    for processes, sizes in ROOMS.items():
        start = partial(latticelab, "--processes", str(processes))
        for size in sizes:
            yield from _on_a_new_server(
                start, _class, size, "1 process" if processes == 1 else f"{processes} processes"
            )
    yield from _on_a_new_server(panel_serve, _class, 50, "`panel serve app.py`")
    yield from _on_a_new_server(latticelab, _beside_a_long_sum)
    yield from _on_a_new_server(latticelab, _five_classes)
