import os
import shutil

import pytest

from support.driver import Visitor, chromium, chromium_path
from support.servers import panel_serve

# It is the same engine without the browser's own windows, which would double the browser's share of the tests' time.
if shell := shutil.which("chromium-headless-shell"):
    os.environ.setdefault("CHROMIUM", shell)


@pytest.fixture(scope="session")
def has_chromium():
    if not chromium_path():
        reason = "Chromium is not on PATH: install it, or name its program in the variable CHROMIUM."
        (pytest.fail if os.environ.get("LATTICELAB_FULL_TESTS") else pytest.skip)(reason)


# Playwright keeps an event loop running in this thread, which must be gone before any other tests run.
@pytest.fixture(scope="module")
def browser(has_chromium):
    # A test's page is closed too soon for the optimising compilers to repay their work.
    with chromium("--js-flags=--no-turbofan --no-maglev") as launched:
        yield launched


@pytest.fixture(scope="session")
def server(has_chromium):
    with panel_serve() as started:
        yield started


@pytest.fixture
def visit(browser):
    """Opens visitors, and fails the test on a console error or a request to another host."""
    visitors = []

    def opened(url, *size, **options):
        visitors.append(Visitor(browser, url, *size, **options))
        return visitors[-1]

    yield opened
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in visitors:
        visitor.context.close()
    assert not faults


@pytest.fixture
def user(visit, server):
    earlier = len(server.complaints())
    yield visit(server.url)
    assert not server.complaints()[earlier:], server.log.read_text()[-4000:]
