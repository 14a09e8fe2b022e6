"""The shift-averaged worst-case error, for which most published generating vectors are built."""

from latticelab.engine import squared_korobov_error
from latticelab.error.criteria import SHIFT_AVERAGED
from latticelab.error.worst_case import root_as_float
from latticelab.lattice import Lattice, require_lattice
from latticelab.support import Progress, listening
from latticelab.weights import Weights, weights_or_default


def shift_averaged_error(lattice: Lattice, weights: Weights | None = None, progress: Progress | None = None) -> float:
    """Return the plain rule's worst-case error in `sob` at α = 1, as a root mean square over a uniform shift.

    Parameters
    ----------
    lattice : Lattice
        The lattice, before any shift.
    weights : Weights or list of float, optional
        The weights of the unanchored Sobolev space, unscaled. The default is γ_j = j⁻².
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.

    Returns
    -------
    float
        e_sh, not its square, to a relative 1e-8.

    Notes
    -----
    With the Bernoulli polynomial B₂(x) = x² − x + 1/6::

        e_sh² = (1/N) Σ_i Σ_u γ_u Π_{j∈u} B₂({i·z_j/N})

    That is the Korobov error at α = 1 with the weights γ_u·(2π²)^(−|u|), and takes O(sN) time for product weights.
    ``cbc(..., criterion="shift-averaged")`` minimises it.

    References
    ----------
    F. Y. Kuo, C. Schwab and I. H. Sloan, "Quasi-Monte Carlo finite element methods for a class of elliptic partial
    differential equations with random coefficients", SIAM J. Numer. Anal. 50, 2012.

    Examples
    --------
    >>> f"{shift_averaged_error(Lattice(127, [1, 29, 54, 61])):.7e}"
    '5.6228030e-03'
    """
    s = require_lattice(lattice).s
    weighting = SHIFT_AVERAGED.weighting(weights_or_default(weights, s), s)
    with listening(progress):
        return root_as_float(squared_korobov_error(lattice, SHIFT_AVERAGED.alpha, weighting), "shift-averaged error")
