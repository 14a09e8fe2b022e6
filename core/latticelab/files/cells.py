"""One number as a user wrote it."""

import re
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from latticelab.support import shown

MAX_DIGITS = 400
MAX_EXPONENT = 400

_DECIMAL = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
NUMBER = re.compile(rf"([-+]?{_DECIMAL})(?:/({_DECIMAL}))?", re.A)
_LABEL = re.compile(r"([^\W\d]\D{0,40})(\d{1,9})([\])}]?)")


class Cell(NamedTuple):
    line: int
    text: str

    @property
    def quoted(self) -> str:
        return shown(self.text) + f" on line {self.line}" * (self.line > 1)

    def number(self) -> Fraction:
        """Exactly as written."""
        match = NUMBER.fullmatch(self.text) if len(self.text) <= MAX_DIGITS else None
        if not match:
            raise ValueError(f"{self.quoted} is not a number: write it like 3, 0.25, 1/4 or 1e-3.")
        if any(abs(int(exponent)) > MAX_EXPONENT for exponent in re.findall(r"[eE]([-+]?\d+)", self.text)):
            raise ValueError(f"{self.quoted} is outside float64's range.")
        if (denominator := Fraction(match[2] or 1)) == 0:
            raise ValueError(f"{self.quoted} divides by zero.")
        return Fraction(match[1]) / denominator

    def integer(self) -> int:
        value, (mantissa, _, exponent) = self.number(), self.text.lower().partition("e")
        if re.fullmatch(r"\d{1,3}\.\d{3}", self.text):
            raise ValueError(f"{self.quoted} is not a whole number: remove any thousands separators.")
        if value.denominator > 1 or value < 0:
            raise ValueError(f"{self.quoted} cannot be part of a generating vector: use whole numbers from 1.")
        if exponent and int(exponent) > len(mantissa.partition(".")[2]):
            raise ValueError(f"{self.quoted} has lost its last digits: save the numbers in full.")
        return int(value)


def require_counting(places: list[Cell]) -> None:
    """Entries that carry their coordinate's number must come in order, from 0 or from 1."""
    for expected, cell in enumerate(places, start=int(places[0].number() != 0)):
        if cell.number() != expected:
            raise ValueError(f"{cell.quoted} stands where entry {expected} is due: list them in order, without gaps.")


def label_places(labels: list[str]) -> list[int] | None:
    """The numbers in labels such as x1, x2 or z[3], if the labels differ in nothing else."""
    matches = [match for label in labels if (match := _LABEL.fullmatch(label))]
    if len(matches) < len(labels) or len({match[1].lower() for match in matches}) != 1:
        return None
    return [int(match[2]) for match in matches]


def has_label_numbers(labels: list[Cell]) -> bool:
    """Whether the labels are x1, x2, … or the like.

    A row of totals is refused, and so is a label of another kind among ones that would have to be sorted.
    """
    kinds = [match[1].lower() if (match := _LABEL.fullmatch(label.text)) else None for label in labels]
    [(usual, count)] = Counter(kinds).most_common(1)
    places = label_places([label.text for label, kind in zip(labels, kinds, strict=True) if kind == usual]) or []
    is_in_order = places == sorted(places)
    for label, kind in zip(labels, kinds, strict=True):
        is_stray = usual is not None and kind != usual and 2 * count > len(labels)
        if (is_stray and not is_in_order) or re.fullmatch(r"(grand )?totals?:?|sum:?", label.text, re.I):
            raise ValueError(f"The label {label.quoted} does not name a coordinate as the others do: remove its row.")
    return usual is not None and count == len(labels)


def in_label_order(labels: list[Cell], values: list[Cell]) -> list[Cell]:
    """Labels such as x10, x9, … say whose each value is, so they count and not the values' order."""
    if not has_label_numbers(labels) or not (places := label_places([label.text for label in labels])):
        return values
    rows = sorted(zip(places, labels, values, strict=True))
    for expected, (place, label, _) in enumerate(rows, start=min(rows[0][0], 1)):
        if place != expected:
            fault = "comes twice" if place < expected else f"has no number {expected} before it"
            raise ValueError(f"The label {label.quoted} {fault}: give each coordinate once, or remove the labels.")
    return [value for _, _, value in rows]
