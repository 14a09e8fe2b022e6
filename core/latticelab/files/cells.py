"""One number as a user wrote it."""

import re
from fractions import Fraction
from typing import NamedTuple

from latticelab.support import shown

MAX_DIGITS = 400
MAX_EXPONENT = 400

_DECIMAL = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
NUMBER = re.compile(rf"([-+]?{_DECIMAL})(?:/({_DECIMAL}))?", re.A)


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
