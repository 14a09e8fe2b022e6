"""Everything that touches Panel or Bokeh."""
