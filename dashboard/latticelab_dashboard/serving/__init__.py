"""Serving a room: the processes, the seats, the address, the compressed scripts, and every patch of Panel or Bokeh."""
