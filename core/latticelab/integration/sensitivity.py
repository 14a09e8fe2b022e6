"""Fit product weights to an integrand, using Jansen's estimator of its total Sobol' sensitivity indices.

See "Fitted weights" in docs/integration.md.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from latticelab.integration.estimates import root_mean_square
from latticelab.integration.evaluation import Evaluator, Function, integrand_for_dimension, relative_rounding_error
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import evaluation_seconds
from latticelab.integration.shifts import checked_seed
from latticelab.integration.sobol_points import sobol_chunks
from latticelab.search import RankedWeights
from latticelab.support import (
    MAX_S,
    Floats,
    Progress,
    announce_cost,
    checked_integer,
    progress_listener,
    report_progress,
)
from latticelab.weights import power_weights

SAMPLES = 256
MAX_SAMPLE_VALUES = 2**23
# A coordinate that had no effect at the sample points may have one elsewhere, so its weight stays positive. With the
# weight 0, CBC would give it the same component of z as the coordinate with the largest weight.
MIN_WEIGHT = 1e-12


class Sensitivities(NamedTuple):
    """The total Sobol' index of each coordinate of an integrand, and the cost of estimating the indices."""

    shares: Floats  # the total indices; all are 0 for a constant integrand
    evaluations: int

    def weights(self, s: int) -> RankedWeights:
        """Return the indices as product weights for s coordinates, or γ_j = j⁻² for a constant integrand.

        The weights are rounded to three digits, so that they are the same on every machine. The sampling error is
        larger than this rounding.
        """
        shares = np.maximum(np.pad(self.shares, (0, s - len(self.shares))), MIN_WEIGHT)
        weights = shares if self.shares.any() else power_weights(s).product
        return RankedWeights(float(f"{weight:.3g}") for weight in weights)


def sensitivities(integrand: Integrand, seed: int | None, samples: int = SAMPLES) -> Sensitivities:
    """Estimate the total Sobol' index of each coordinate with Jansen's estimator.

    The index of coordinate j is E[(f(x) − f(x′))²]/(2·Var f), where x′ is x with coordinate j resampled independently.
    If f has several outputs, the indices are averaged over the outputs that are not constant.
    """
    s, evaluator = integrand.s, Evaluator(integrand, arrays=True)
    announce_cost(evaluation_seconds(integrand, samples * (s + 1)))
    m = (samples - 1).bit_length()
    points, resampled = np.hsplit(next(sobol_chunks(m, 2 * s, 1, 2**m, np.random.default_rng(seed)))[:samples], 2)

    def outputs(x: Floats) -> Any:
        return evaluator.values(x).reshape(samples, -1) / 2  # halved, so that differences cannot overflow

    base = outputs(points)
    centre, changes, spreads = (base / samples).sum(axis=0), [], []
    for j in range(s):
        report_progress(j / s)
        varied = points.copy()
        varied[:, j] = resampled[:, j]
        values = outputs(varied)
        changes.append(root_mean_square(values - base) / math.sqrt(2))
        spreads += [root_mean_square(base - centre), root_mean_square(values - centre)]
    report_progress(1.0)
    spread = root_mean_square(np.array(spreads))
    varies = spread > relative_rounding_error(s) * root_mean_square(base)
    shares = (np.array(changes)[:, varies] / spread[varies]) ** 2
    return Sensitivities(shares.mean(axis=1) if varies.any() else np.zeros(s), samples * (s + 1))


def fit_weights(
    f: Function, s: int, seed: int | None = 0, samples: int = SAMPLES, progress: Progress | None = None
) -> RankedWeights:
    """Choose weights for `cbc` that suit f, from `samples`·(s + 1) evaluations of f.

    Parameters
    ----------
    f : callable or str
        The integrand: a formula, or a function that maps a (count, s) array of points to `count` values. Each value is
        a real number, a complex number or an array.
    s : int
        The number of coordinates.
    seed : int or None, default 0
        The seed of the scrambled Sobol' points at which f is sampled. With None, every call uses different points.
    samples : int, default 256
        The number of sample points.
    progress : callable, optional
        Called with the fraction of the work that is done. Raise an exception in it to cancel the work.

    Returns
    -------
    RankedWeights
        Product weights, rounded to three digits. With them, `cbc` treats the coordinates in order of decreasing weight.

    Notes
    -----
    γ_j is Jansen's estimate of the total Sobol' index E[(f(x) − f(x′))²]/(2·Var f), where x′ is x with coordinate j
    resampled independently. This index is the fraction of the variance of f that involves x_j, so scaling f or adding
    a constant leaves the weights unchanged. Every weight is at least 10⁻¹², and a constant f gets γ_j = j⁻². If f has
    several outputs, they have equal influence on the weights.

    Expect a gain if f is smooth and its important coordinates are not the first ones. Expect none if all coordinates
    are equally important. Fitted weights can also make the error larger, because a coordinate with a small share of
    the variance can have a large share of a lattice rule's error. For the gallery's "diffusion", the even-numbered
    coordinates get very small weights, and the error at N = 4093 is four to five times that with γ_j = j⁻². Before a
    long run, compare the standard errors that `estimate` gives with both sets of weights.

    References
    ----------
    M. J. W. Jansen, "Analysis of variance designs for model output", Comput. Phys. Commun. 117, 35-43, 1999.

    Examples
    --------
    >>> [round(weight, 1) for weight in fit_weights("x1 + 3*x3", s=3).product]
    [0.1, 0.0, 0.9]
    """
    integrand = integrand_for_dimension(f, s := checked_integer("s", s, 1, MAX_S))
    samples = checked_integer("samples", samples, 8, MAX_SAMPLE_VALUES // s)
    with progress_listener(progress):
        return sensitivities(integrand, checked_seed(seed), samples).weights(s)
