"""Numerical checks of the paper's statements, above all the embeddings of Section 3.

Each check finds its two sides by separate routes.
"""

from latticelab.lemmas.catalogue import CHECKS, DEFAULT_LATTICE, Trial, check_lemmas
from latticelab.lemmas.check import Check
from latticelab.lemmas.cosine import COMPARED, check_by_parts, check_norm, odd_end_derivatives, spectrum, values_at
from latticelab.lemmas.embeddings import EQUIVALENT, STRICT, check_embeddings, memberships, relations
from latticelab.lemmas.functions import GALLERY, meets_conditions, parse_polynomial, violated
from latticelab.lemmas.norms import check_sharp_constant, norm_ratio, norm_ratios, sharp_bounds
from latticelab.lemmas.vandermonde import MAX_Q, Decomposition, matrix_and_condition

__all__ = [
    "CHECKS",
    "COMPARED",
    "DEFAULT_LATTICE",
    "EQUIVALENT",
    "GALLERY",
    "MAX_Q",
    "STRICT",
    "Check",
    "Decomposition",
    "Trial",
    "check_by_parts",
    "check_embeddings",
    "check_lemmas",
    "check_norm",
    "check_sharp_constant",
    "matrix_and_condition",
    "meets_conditions",
    "memberships",
    "norm_ratio",
    "norm_ratios",
    "odd_end_derivatives",
    "parse_polynomial",
    "relations",
    "sharp_bounds",
    "spectrum",
    "values_at",
    "violated",
]
