"""Operate the page in Chromium as a user would, and read back what it plots."""

import os
import shutil
from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from playwright.sync_api import expect, sync_playwright

FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
TIMEOUT = int(os.environ.get("BROWSER_TIMEOUT_MS", 90_000))
expect.set_options(timeout=TIMEOUT)

_PLOT = "[...(window.Bokeh?.index?.query(view => view.model.type == 'Plot' && view.model.name == name) ?? [])].at(-1)"
_COLUMNS = f"""name => {{
    const plot = {_PLOT}
    const plain = column => Array.from(column, item => ArrayBuffer.isView(item) ? Array.from(item) : item)
    return plot && Object.fromEntries(plot.model.renderers.map(renderer => [renderer.name,
        Object.fromEntries(Object.entries(renderer.data_source.data).map(([key, column]) => [key, plain(column)]))]))
}}"""
_PLACE = f"""([name, x, y]) => {{
    const plot = {_PLOT}, box = plot.el.getBoundingClientRect()
    return [box.left + plot.frame.x_scale.compute(x), box.top + plot.frame.y_scale.compute(y)]
}}"""
_FRAME = f"name => {{ const {{width, height}} = {_PLOT}.frame.bbox; return [width, height] }}"
_PAINTED = """async () => {
    const frame = () => new Promise(requestAnimationFrame)
    for (let calm = 0; calm < 2;) {
        await frame()
        const plots = [...Bokeh.index.query(view => view.model.type == 'Plot')]
        const holders = [document, ...[...Bokeh.index.all_views()].map(view => view.shadow_el)].flatMap(
            root => [...(root?.querySelectorAll('.card:not(.left-out) [data-plot]') ?? [])])
        const isBuilt = holders.every(holder => holder.querySelector('.bk-Plot'))
        calm = isBuilt && plots.every(plot => plot.has_finished() && !plot._needs_paint) ? calm + 1 : 0
    }
}"""
SIZES = {"laptop": (1366, 768), "wide": (1920, 1080), "phone": (390, 844)}


def chromium_path():
    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium(*flags):
    """Start Chromium with these additional command-line flags, and close it afterwards."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=[*FLAGS, *flags])
        try:
            yield browser
        finally:
            browser.close()


class Visitor:
    """One visitor's browser tab.

    `faults` collects console errors and requests to other hosts. Such requests are aborted.
    """

    def __init__(self, browser, url, width=1366, height=768, **options):
        self.url, self.faults = url, []
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.context.set_default_timeout(TIMEOUT)
        home = urlsplit(url).netloc
        self.context.route(lambda address: urlsplit(address).netloc not in (home, ""), self._refuse)
        self.page = self.context.new_page()
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(f"{error}\n{error.stack}"))

    def _refuse(self, route):
        self.faults.append(f"request to {route.request.url}")
        route.abort()

    def open(self, query=""):
        """Load the page with this query string, and wait until everything is drawn."""
        self.page.goto(f"{self.url}?{query}" if query else self.url)
        return self.settled()

    def drawn(self):
        """Return the settings that the figures show, or {} while a figure is still being computed."""
        return dict(
            parse_qsl(self.page.locator("[data-drawn]").first.get_attribute("data-drawn"), keep_blank_values=True)
        )

    def settled(self, **expected):
        """Wait until everything is drawn for the expected settings.

        Give each value as it is written in a link. None means that the setting has its default value.
        """
        for _ in range(TIMEOUT // 30):
            drawn = self.drawn()
            if drawn and all(
                drawn.get(key) == (None if value is None else str(value)) for key, value in expected.items()
            ):
                break
            self.page.wait_for_timeout(30)
        else:
            raise AssertionError(f"The page shows {drawn}, not {expected}. {self.faults}")
        self.page.locator("[data-figure]").last.wait_for(state="attached")
        expect(self.page.locator("[data-figure]:not([data-phase=done])")).to_have_count(0)
        self.page.evaluate(_PAINTED)
        return self

    def layers(self, figure):
        """Return the data columns of each layer of a plot, as the browser holds them."""
        found = self.page.wait_for_function(_COLUMNS, arg=figure, polling=50).json_value()
        return {name: {key: np.array(column) for key, column in columns.items()} for name, columns in found.items()}

    def overflows(self):
        """Return whether any part of the page scrolls horizontally."""
        pieces = self.page.locator("html, .main, .top, .row, .sidebar, .table")
        return pieces.evaluate_all("all => all.some(each => each.scrollWidth > each.clientWidth + 1)")

    def frame_size(self, figure):
        """Return the width and height of the area inside a plot's axes, in pixels."""
        return self.page.evaluate(_FRAME, figure)

    def place(self, figure, x, y):
        """Return the position in the window, in pixels, of the point (x, y) of a plot."""
        return self.page.evaluate(_PLACE, [figure, float(x), float(y)])

    def tile(self, key):
        """Return the text of a tile of the summary. A number is returned with all the digits of its tooltip."""
        tile = self.page.locator(f"[data-tile={key}]").first
        return tile.evaluate("tile => tile.querySelector('.precise')?.dataset.tip ?? tile.textContent")

    def text(self, words):
        return self.page.get_by_text(words).first

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).first.click()

    def tab(self, label):
        self.page.get_by_role("navigation", name="Tabs").get_by_role("button", name=label, exact=True).click()

    def view(self, key):
        self.page.locator(f".views [value={key}]").click()
        return self.settled(view=key)

    def control(self, selector):
        """Return the control that matches a CSS selector. If it is hidden among the unused settings, unfold these."""
        control, fold = self.page.locator(selector).first, self.page.locator(".more-settings[aria-expanded=false]")
        control.wait_for(state="attached")
        if not control.is_visible() and fold.first.is_visible():
            fold.first.click()
        return control

    def type(self, key, text):
        box = self.control(f".box-{key}")
        box.fill(str(text))
        box.press("Enter")

    def choose(self, key, value):
        control = self.control(f".set-{key}")
        if control.get_attribute("role") == "group":
            control.locator(f"[value='{value}']").click()
        else:
            control.select_option(value=value)

    def slide(self, key, button="ArrowRight"):
        self.control(f".set-{key}").press(button)

    def toggle(self, key):
        self.page.locator(f".set-{key}").click()

    def menu(self, name, item):
        """Open the menu called `name`, and click one of its items."""
        self.page.locator(".menu summary", has_text=name).click()
        self.page.locator(".menu[open]").get_by_role("button", name=item).click()

    def save(self, figure, kind):
        """Save a figure through its menu, in a format such as "csv"."""
        menu = self.page.locator(f"[data-figure={figure}] .saves")
        menu.locator("summary").click()
        menu.get_by_role("button", name=kind.upper()).click()
