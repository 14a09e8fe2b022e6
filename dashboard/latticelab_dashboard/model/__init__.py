"""What is asked for: the typed settings, the problem that they describe, and the core's results for it.

Nothing here knows how a figure looks.
"""
