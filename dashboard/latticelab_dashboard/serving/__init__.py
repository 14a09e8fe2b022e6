"""All that a server needs beyond the page."""
