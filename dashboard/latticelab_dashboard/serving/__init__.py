"""This package serves a room: the page, the processes, the limit on visitors, and every patch of Panel or Bokeh."""
