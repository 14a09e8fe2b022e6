"""A lattice seen in two coordinates.

Its points with their multiplicity, its dual lattice, and Zaremba's index.
"""

from latticelab.geometry.dual import Vector, cross_size, dual_vectors, wave, worst_dual_vector, zaremba_matrix
from latticelab.geometry.plane import bin_shares, folded, projection

__all__ = [
    "Vector",
    "bin_shares",
    "cross_size",
    "dual_vectors",
    "folded",
    "projection",
    "wave",
    "worst_dual_vector",
    "zaremba_matrix",
]
