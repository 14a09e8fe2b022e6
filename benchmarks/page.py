"""How long the page takes in Chromium: to a new visitor's first plot, and from a slider to the repainted plots."""

import statistics
import time

from report import Row

from support.driver import Visitor, chromium
from support.servers import panel_serve

MOVES = 7
# A slider that changes every plot of the tab's first view, to values that nobody has asked for yet.
SLIDERS = {
    "tab=points": "n",
    "tab=kernels": "alpha",
    "tab=coefficients": "alpha",
    "tab=convergence": "p",
    "tab=lemmas": "n",
    "view=cosine": "violation",
    "tab=weights": "p",
    "tab=experiments": "c1",
}
# A timer set in an animation frame fires once that frame is painted. Polling would take the browser's own time.
_WATCH = """() => {
    const doc = Bokeh.documents[0], plots = [...Bokeh.index.query(view => view.model.type == 'Plot')]
    const painted = async () => {
        do await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)))
        while (plots.some(plot => plot._needs_paint))
        return (performance.now() - start) / 1000
    }
    let start, first
    document.addEventListener('keydown', event => { start = event.timeStamp }, {once: true, capture: true})
    window.timing = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error('Nothing was drawn')), 30000)
        doc.on_change(function listen({attr, value}) {
            const is_done = attr == 'bottom' && /data-drawn="v/.test(value)
            if (attr == 'data' || is_done) first ??= painted()
            if (!is_done) return
            resolve(Promise.all([first, painted()]))
            setTimeout(() => doc.remove_on_change(listen))
        })
    })
}"""


def _move(visitor: Visitor, key: str, button: str = "ArrowRight") -> tuple[float, float]:
    """Seconds from the key press to the first repaint, and to the one that completes the view."""
    visitor.page.evaluate(_WATCH)
    visitor.slide(key, button)
    return visitor.page.evaluate("window.timing")


def _first_plot(browser: object, url: str) -> float:
    visitor, start = Visitor(browser, url), time.perf_counter()
    visitor.page.goto(url, wait_until="commit")
    visitor.page.wait_for_function(
        "() => window.Bokeh?.index && "
        "[...Bokeh.index.query(v => v.model.type == 'Plot')].some(v => v._render_count > 0)",
        polling=100,
    )
    seconds = time.perf_counter() - start
    visitor.context.close()
    return seconds


def measure() -> list[Row]:
    rows = []
    with panel_serve() as server, chromium() as browser:
        visitor = Visitor(browser, server.url).open("view=integrate")  # warms the server
        visitor.open()
        first = statistics.median(_first_plot(browser, server.url) for _ in range(5))
        rows.append(Row("A new visitor’s first plot, server warm", first, limit=4))
        for query, key in SLIDERS.items():
            visitor.open(query)
            moves = [_move(visitor, key) for _ in range(MOVES if key != "alpha" else 6)]
            repainted, complete = map(statistics.median, zip(*moves, strict=True))
            rows.append(
                Row(
                    f"Slider `{key}` to repainted plot, `{query}`",
                    repainted,
                    limit=0.25,
                    remark=f"all of it in {complete:.2f} s",
                )
            )
        for alpha in (2, 4):
            visitor.open(f"tab=convergence&s=11&alpha={alpha}")
            first, complete = _move(visitor, "s", "ArrowLeft")
            rows.append(Row(f"Convergence to N = 4093, s = 10, α = {alpha}: first points", first, limit=0.5))
            rows.append(Row(f"Convergence to N = 4093, s = 10, α = {alpha}: all", complete, limit=2))
        slowest = 0.0
        visitor.open("view=paper")
        for panel in ("2a", "2b", "2c", "2d", "2e", "2f"):
            start = time.perf_counter()
            visitor.press(panel)
            visitor.settled(panel=panel)
            slowest = max(slowest, time.perf_counter() - start)
        rows.append(Row("The slowest panel of the paper’s Figure 2", slowest, limit=5))
    return rows
