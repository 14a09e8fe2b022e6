import subprocess
import sys

# In a process of its own, as Bokeh cannot be told to forget.
SCRIPT = """
from bokeh import models
from bokeh.core.has_props import HasProps
from latticelab_dashboard.display.bokeh_defaults import remember_defaults

KINDS = [models.Plot, models.LogAxis, models.LinearAxis, models.Scatter, models.Rect, models.Text, models.HoverTool]

def described(value):
    if isinstance(value, HasProps):
        return type(value), {key: described(item) for key, item in value.properties_with_values().items()}
    return value

def all_values():
    themed = models.LinearAxis()
    themed.apply_theme({"axis_label_standoff": 77})
    return [described(model) for model in (themed, *(kind() for kind in KINDS))]

before = all_values()
remember_defaults()
assert all_values() == all_values() == before
first, second = models.Plot(), models.Plot()
assert first.x_range is not second.x_range and first.renderers is not second.renderers
"""


def test_remembered_defaults_are_bokehs_own():
    subprocess.run([sys.executable, "-c", SCRIPT], check=True)
