"""All that a figure, a chapter, an exercise or a scene of your own needs. docs/authoring.md shows how.

The built-in ones are made of the same pieces. Give such an object to `Explorer` as its part, or name a file of them
with `latticelab --add`.
"""

from latticelab_dashboard.content.course.chapter import Answer, Chapter
from latticelab_dashboard.content.exercises.exercise import Control, Exercise, Verdict
from latticelab_dashboard.content.lesson import Invitation, Mark, Stop
from latticelab_dashboard.content.scenes import Scene
from latticelab_dashboard.figures.layout import Figure, Statement
from latticelab_dashboard.figures.palette import RULE_LOOKS, Look
from latticelab_dashboard.figures.plots import Axis, Caption, Plot, Series
from latticelab_dashboard.figures.results import error_of, lattice_of

__all__ = [
    "RULE_LOOKS",
    "Answer",
    "Axis",
    "Caption",
    "Chapter",
    "Control",
    "Exercise",
    "Figure",
    "Invitation",
    "Look",
    "Mark",
    "Plot",
    "Scene",
    "Series",
    "Statement",
    "Stop",
    "Verdict",
    "error_of",
    "lattice_of",
]
