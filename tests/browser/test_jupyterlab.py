import os
import shutil
import sys

import numpy as np
from playwright.sync_api import expect

import latticelab as ll
from support.servers import ROOT, free_port, running

NOTEBOOK = "1-lattices-and-duals.ipynb"


def jupyterlab(folder):
    port = free_port()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    command += ["--IdentityProvider.token=test", "--LabApp.expose_app_in_browser=True", "--LabApp.news_url=None"]
    command += [
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    private = {name: str(folder / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")}
    return running(command, port, f"lab/tree/{NOTEBOOK}?token=test", cwd=folder, env=os.environ | private)


def wait_for_points(student, lattice):
    for _ in range(600):
        if len((points := student.layers("plain-points")["points"])["x"]) == lattice.n:
            break
        student.page.wait_for_timeout(100)
    np.testing.assert_array_equal(np.unique(np.c_[points["x"], points["y"]], axis=0), lattice.points())


def test_a_lecture_is_live_without_a_network(visit, tmp_path):
    shutil.copy(ROOT / "notebooks" / NOTEBOOK, tmp_path)
    with jupyterlab(tmp_path) as lab:
        student = visit(lab.url, height=2600)
        page = student.page
        page.goto(lab.url)
        page.wait_for_function(
            "() => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'",
            polling=200,
        )
        page.evaluate("() => jupyterapp.commands.execute('notebook:run-all-cells')")
        expect(page.locator("[data-figure=dual-wave]")).to_be_visible()
        wait_for_points(student, ll.cbc(127, 2, rule="plain"))

        student.slide("n")
        expect(page.locator(".box-n")).to_have_value("157")
        wait_for_points(student, ll.cbc(157, 2, rule="plain"))
        assert len(student.layers("dual-wave")["points"]["x"]) <= 55  # the other embed kept its own N

        page.evaluate(
            "code => jupyterapp.shell.currentWidget.sessionContext.session.kernel.requestExecute({code}).done",
            "walk.n = 31",
        )
        wait_for_points(student, ll.cbc(31, 2, rule="plain"))

        formula = page.locator(".formula svg").first
        assert formula.bounding_box()["width"] > 100
        assert formula.locator("use").count() > 10
        assert page.locator(".jp-RenderedMarkdown mjx-container").count() > 5
        assert page.locator("mjx-merror").count() == 0
        page.close()
