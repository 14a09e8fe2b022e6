"""Plumbing with no mathematics in it.

Checks of callers' arguments, reports of progress and of cost, and the one cache of results.
"""

from latticelab.support.arguments import (
    MAX_ALPHA,
    MAX_N,
    MAX_S,
    RULES,
    Floats,
    Ints,
    exact_beyond_floats,
    finite,
    listed,
    one_of,
    rule_name,
    shown,
    smoothness,
    unit_interval,
    whole,
)
from latticelab.support.cache import STORE, cached, lazy
from latticelab.support.costs import first_step, metered, prepaid, require_memory, spend
from latticelab.support.progress import Progress, each, listening, portion, report

__all__ = [
    "MAX_ALPHA",
    "MAX_N",
    "MAX_S",
    "RULES",
    "STORE",
    "Floats",
    "Ints",
    "Progress",
    "cached",
    "each",
    "exact_beyond_floats",
    "finite",
    "first_step",
    "lazy",
    "listed",
    "listening",
    "metered",
    "one_of",
    "portion",
    "prepaid",
    "report",
    "require_memory",
    "rule_name",
    "shown",
    "smoothness",
    "spend",
    "unit_interval",
    "whole",
]
