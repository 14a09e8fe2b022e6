"""Every term and control, explained once. The page shows these on hover or tap."""

from typing import NamedTuple


class Term(NamedTuple):
    name: str
    meaning: str
    spellings: tuple[str, ...] = ()  # their first use in a caption or a chapter gets the explanation


# A control's entry has the key of its setting.
GLOSSARY = {
    "rule": Term("Rule", "A recipe for an integral: evaluate the function at fixed points, and take the mean."),
    "dual": Term(
        "Dual lattice",
        "The frequencies k with k·z divisible by N. Their waves equal 1 at every point, so the rule takes them for 1.",
        ("dual lattice",),
    ),
}
