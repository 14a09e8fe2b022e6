"""Thirty visitors on one server on this machine, each changing a control every 5 s for 2 minutes."""

import asyncio
import os
import random
import time

import numpy as np
import psutil
from report import Row

from latticelab_dashboard.tabs import TABS
from support.servers import Server, panel_serve
from support.wire import WireVisitor

Waits = list[tuple[float, float]]

VISITORS, PAUSE, CHANGES = 30, 5, 24
# An error sum estimated at just under the 30 minutes that the page allows.
HEAVIEST = "view=maps&n=524287&s=10&a=77777"
EDITS = {
    "n": ["31", "61", "251", "509", "1021", "2039", "4093"],
    "s": ["2", "3", "5", "6", "8", "10"],
    "alpha": ["1", "3", "4", "6"],
    "p": [f"{tenths / 10:g}" for tenths in range(11, 40) if tenths != 20],
}


async def _student(visitor: WireVisitor, seed: int, changes: int) -> Waits:
    """The seconds from each change to the first new plot, and until all that the visitor sees is up to date."""
    draw, waits, expected = random.Random(seed), [], dict(visitor.drawn)
    await asyncio.sleep(draw.uniform(0, PAUSE))
    for _ in range(changes):
        start, key = time.perf_counter(), draw.choice([*EDITS, "tab"])
        if key == "tab":
            tab = draw.choice([tab for tab in TABS.values() if tab.key != expected.get("tab", "points")])
            expected |= {"tab": tab.key, "view": tab.views[0].key}
            visitor.edit("tabs", list(TABS).index(tab.key), "active")
        else:
            expected[key] = draw.choice([text for text in EDITS[key] if text != expected.get(key)])
            visitor.edit(f"box-{key}", expected[key])
        # Exactly this visitor's own settings: one that leaked in from another would never match.
        wanted = {key: text for key, text in expected.items() if text not in ("points", "rules")}
        await visitor.until(lambda wanted=wanted, old=visitor.plotted: visitor.drawn == wanted or visitor.plotted > old)
        first = time.perf_counter() - start
        await visitor.until(lambda wanted=wanted: visitor.drawn == wanted)
        waits.append((first, time.perf_counter() - start))
        await asyncio.sleep(PAUSE - waits[-1][1])
    return waits


def _percentile_rows(waits: list[Waits]) -> list[Row]:
    rows = []
    for stage, times in zip(("are plotted", "are complete"), np.concatenate(waits).T, strict=True):
        remark = f"{len(times)} updates, median {np.median(times):.2f} s, slowest {times.max():.2f} s"
        rows.append(Row(f"95% of updates {stage} within", float(np.percentile(times, 95)), limit=1, remark=remark))
    return rows


async def _class(server: Server, changes: int, with_heavy_visitor: bool) -> list[Row]:
    process, rows = psutil.Process(server.pid), []
    before, start = server.memory(), time.perf_counter()
    visitors = [await WireVisitor().open(server.url) for _ in range(VISITORS)]
    joining, peak = time.perf_counter() - start, before
    if with_heavy_visitor:
        heavy = await WireVisitor().open(f"{server.url}?{HEAVIEST}")
        heavy.press_compute()
        await heavy.until(lambda: heavy.sees("Cancel"))
    lesson = asyncio.gather(*(_student(visitor, seed + changes, changes) for seed, visitor in enumerate(visitors)))
    while not lesson.done():
        peak = max(peak, server.memory())
        await asyncio.sleep(0.5)
    if with_heavy_visitor:
        assert heavy.sees("Cancel")
        rows += [
            Row("**The next class, for 30 s, beside a long sum**", None),
            *_percentile_rows(lesson.result()),
        ]
        heavy.close()
        await asyncio.sleep(2)
        process.cpu_percent()
        await asyncio.sleep(2)
        load = process.cpu_percent()
        rows.append(Row("Processor use 2 s after that visitor leaves", None, remark=f"{load:.0f}% of a core"))
    else:
        rows.append(Row(f"{VISITORS} visitors join, one after another", joining))
        rows += _percentile_rows(lesson.result())
    for visitor in visitors:
        assert not visitor.faults
        visitor.close()
    await asyncio.sleep(50)  # Bokeh keeps a session for up to 32 s
    sizes = (f"{size / 2**20:.0f}" for size in (before, peak, server.memory()))
    remark = "{} MB before, {} at the peak, {} after they leave".format(*sizes)
    return [*rows, Row("The server’s memory", None, remark=remark, verdict=("under 2 GB", peak < 2e9))]


async def _classes(server: Server, processes: int) -> list[Row]:
    for tab in [*TABS] * processes:
        (await WireVisitor().open(f"{server.url}?tab={tab}")).close()  # warms the server
    rows = [Row(f"**A class on {processes} process{'es' * (processes > 1)}**", None)]
    rows += await _class(server, CHANGES, False)
    return rows + await _class(server, CHANGES // 4, True) if processes == 1 else rows


def measure() -> list[Row]:
    rows = []
    for processes in (1, 2):
        with panel_serve("--num-procs", str(processes), env=os.environ | {"PYTHONMALLOC": "malloc"}) as server:
            rows += asyncio.run(_classes(server, processes))
            assert not server.complaints(), server.log.read_text()[-4000:]
    return rows
