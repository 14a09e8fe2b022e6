"""Seeded settings, far from the defaults, and the numbers that a sentence states."""

import math
import random
import re

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--", ",")
_NUMBER = r"(−?\d+(?:,\d{3})*(?:\.\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?)"

EDGES = [
    {"n": 2, "s": 1},
    {"n": 2, "s": 3},
    {"n": 12, "z": "4, 3, 1"},
    {"n": 12, "z": "1, 4", "rule": "plain", "alpha": 0.7},
    {"n": 31, "gammas": "1, 0, 1", "component": 3, "alpha": 1.5},
    {"n": 31, "profile": "general", "rule": "symmetrized", "across": 2},
]


def random_settings(seed):
    """A small problem, so that the definitions can be computed point by point."""
    draw = random.Random(seed)
    n, s = draw.randint(3, 70), draw.randint(1, 4)
    alpha = draw.choice([0.8, 1, 1.5, 2, 2, 3, 4])
    spaces = ["auto", "auto", "kor", "cos", "kor+cos", *(["sob", "sob-odd+alpha"] if alpha % 1 == 0 else [])]
    settings = {"n": n, "s": s, "alpha": alpha, "space": draw.choice(spaces), "y": draw.randint(0, 100) / 100}
    settings |= {key: draw.randint(1, 4) for key in ("across", "up", "component", "row", "terms")}
    settings |= {"rule": draw.choice(["plain", "tent", "symmetrized"]), "transformed": draw.random() < 0.5}
    settings |= {"profile": draw.choice(["power", "geometric", "constant", "pod"]), "c": draw.choice([0.01, 1, 3])}
    settings |= {"family": draw.choice(["primes", "powers", "fibonacci"]), "axis": draw.choice(["n", "evaluations"])}
    return settings | ({"z": [draw.randint(1, n - 1) for _ in range(s)]} if draw.random() < 0.4 else {})


def stated(note, phrase):
    """Return the numbers at each # of the phrase, or None if the note does not hold it."""
    found = re.search(re.escape(phrase).replace(r"\#", _NUMBER), note)
    return found and [float(text.translate(_PLAIN).replace("×10", "e")) for text in found.groups()]


def agrees(shown, value, digits):
    """Whether `shown` is `value` rounded to so many digits."""
    return abs(shown - value) <= 0.5001 * 10.0 ** (math.floor(math.log10(abs(value))) + 1 - digits)
