import subprocess
import sys

import pytest

NOTEBOOK = """
import holoviews as hv, panel as pn
hv.extension("bokeh")

def settings():
    styles = [str(hv.Store.lookup_options("bokeh", kind([]), group).kwargs)
              for kind in (hv.Curve, hv.Scatter, hv.Image, hv.Overlay) for group in ("style", "plot")]
    return styles, hv.renderer("bokeh").theme, pn.config.design, pn.config.sizing_mode, list(pn.config.raw_css)

before = settings()
from latticelab_dashboard import Explorer
explorer = Explorer("tent-points")
explorer.__panel__(), explorer.holoviews()
assert settings() == before
"""


@pytest.mark.slow
def test_a_notebook_finds_its_own_settings_as_it_left_them():
    subprocess.run([sys.executable, "-c", NOTEBOOK], check=True)
