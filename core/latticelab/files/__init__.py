"""Generating vectors and weights as files and as typed text.

Text that could be read in two ways is refused, with the cause.
"""

from latticelab.files.numbers import parse_moderate_numbers, parse_numbers
from latticelab.files.text import MAX_BYTES, decode
from latticelab.files.vectors import Vector, lattice_text, parse_vector, read_lattice, write_lattice
from latticelab.files.weight_files import read_weights, weights_in, weights_symbol
from latticelab.files.weight_lists import parse_number, parse_sets, parse_weights, sets_text

__all__ = [
    "MAX_BYTES",
    "Vector",
    "decode",
    "lattice_text",
    "parse_moderate_numbers",
    "parse_number",
    "parse_numbers",
    "parse_sets",
    "parse_vector",
    "parse_weights",
    "read_lattice",
    "read_weights",
    "sets_text",
    "weights_in",
    "weights_symbol",
    "write_lattice",
]
