"""The live settings behind a display, and the ways to set many at once: links, scenes, pasted text and files.

`State` holds every key of a link as a parameter.
"""
