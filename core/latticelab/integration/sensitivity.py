"""How much each coordinate matters to an integrand, and the weights that say so."""

import math
from typing import Any, NamedTuple

import numpy as np

from latticelab.integration.evaluation import Evaluator, Function, integrand_in, rounding
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import announce
from latticelab.integration.shifts import checked_seed, root_mean_square
from latticelab.integration.sobol_points import sobol_chunks
from latticelab.search import RankedWeights
from latticelab.support import MAX_S, Floats, Progress, listening, report, whole
from latticelab.weights import power_weights

SAMPLES = 256
MAX_SAMPLE_VALUES = 2**23
# A coordinate that seems idle may act where no sample fell. With weight 0 it would copy the heaviest coordinate.
LEAST_WEIGHT = 1e-12


class Sensitivities(NamedTuple):
    """How much each coordinate matters to an integrand."""

    shares: Floats  # Sobol's total indices, all 0 for a constant
    evaluations: int

    def weights(self, s: int) -> RankedWeights:
        """Three digits are more than the sample knows, and are the same on every machine."""
        if not self.shares.any():
            return RankedWeights(float(f"{weight:.3g}") for weight in power_weights(s).product)
        shares = np.pad(self.shares, (0, s - len(self.shares)))
        return RankedWeights(float(f"{share:.3g}") for share in np.maximum(shares, LEAST_WEIGHT))


def sensitivities(integrand: Integrand, seed: int | None, samples: int = SAMPLES) -> Sensitivities:
    """Jansen's estimate: drawing x_j afresh changes f by twice the variance in which x_j has a part."""
    s, evaluator = integrand.s, Evaluator(integrand, arrays=True)
    announce(integrand, samples * (s + 1))
    m = (samples - 1).bit_length()
    points, fresh = np.hsplit(next(sobol_chunks(m, 2 * s, 1, 2**m, np.random.default_rng(seed)))[:samples], 2)

    def outputs(x: Floats) -> Any:
        return evaluator.values(x).reshape(samples, -1) / 2  # halved, no difference overflows

    base = outputs(points)
    centre, changes, spreads = (base / samples).sum(axis=0), [], []
    for j in range(s):
        report(j / s)
        varied = points.copy()
        varied[:, j] = fresh[:, j]
        values = outputs(varied)
        changes.append(root_mean_square(values - base) / math.sqrt(2))
        spreads += [root_mean_square(base - centre), root_mean_square(values - centre)]
    report(1.0)
    spread = root_mean_square(np.array(spreads))
    varies = spread > rounding(s) * root_mean_square(base)
    shares = (np.array(changes)[:, varies] / spread[varies]) ** 2
    return Sensitivities(shares.mean(axis=1) if varies.any() else np.zeros(s), samples * (s + 1))


def fit_weights(
    f: Function, s: int, seed: int | None = 0, samples: int = SAMPLES, progress: Progress | None = None
) -> RankedWeights:
    """Weights for `cbc` that suit f, from `samples`·(s + 1) evaluations.

    Parameters
    ----------
    f : callable or str
        Maps a (count, s) array to `count` real or complex numbers or arrays, or is a formula.
    s : int
        The number of coordinates.
    seed : int or None, default 0
        For the scrambled Sobol' points at which f is sampled. None draws afresh.
    samples : int, default 256
        How many of those points.
    progress : callable, optional
        Called with the fraction done. An exception raised in it cancels the work.

    Returns
    -------
    RankedWeights
        Product weights to three digits, for which `cbc` serves the heaviest coordinate first.

    Notes
    -----
    γ_j is Jansen's estimate of Sobol's total index, E[(f(x) − f(x′))²]/(2·Var f), where x′ is x with coordinate j
    drawn afresh. That is the share of f's variance in which x_j has a part, so scaling f or adding a constant changes
    nothing. No weight is below 10⁻¹², a constant f gets γ_j = j⁻², and several outputs count alike.

    Expect a gain where f is smooth and its important coordinates are not the first, and none where all matter alike.
    The weights can also lose, as a small share of the variance need not be a small share of a lattice's error. On the
    gallery's "diffusion" they give the even coordinates next to nothing, and at N = 4093 the error is four to
    five times that with γ_j = j⁻². So compare the standard errors from `estimate` before a long run.

    References
    ----------
    M. J. W. Jansen, "Analysis of variance designs for model output", Comput. Phys. Commun. 117, 35-43, 1999.

    Examples
    --------
    >>> [round(weight, 1) for weight in fit_weights("x1 + 3*x3", s=3).product]
    [0.1, 0.0, 0.9]
    """
    integrand = integrand_in(f, s := whole("s", s, 1, MAX_S))
    samples = whole("samples", samples, 8, MAX_SAMPLE_VALUES // s)
    with listening(progress):
        return sensitivities(integrand, checked_seed(seed), samples).weights(s)
