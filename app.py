"""The dashboard: `panel serve app.py`."""

from latticelab_dashboard import Explorer

Explorer().servable()
