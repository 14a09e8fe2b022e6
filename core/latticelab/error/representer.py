"""The worst-case integrand in one or two dimensions: the representer of the rule's error, scaled to norm 1.

h(x) = mean over the rule's points p of K(x, p) − 1 is as small as e², so it is summed in limbs like the error.
"""

import math

import numpy as np
from flint import arb

from latticelab.engine import (
    BASE,
    BITS,
    WIDTH,
    PairKernel,
    compiled,
    factor_table,
    from_integers,
    limbs_for,
    omega_table,
    padded,
    product_seconds,
    scale_add,
    working_bits,
)
from latticelab.error.worst_case import worst_case_error
from latticelab.exact import precision, rational
from latticelab.lattice import Lattice
from latticelab.spaces import KernelForm, kernel_form
from latticelab.support import Floats, Ints, report, spend
from latticelab.weights import Weights

MAX_N = 4200
# Beyond the bits by which e² lies below the kernel: for the rounding of up to 2^13 points, and for the result.
SPARE_BITS = 64


@compiled
def _add_products(out: Floats, scalars: Floats, vectors: Floats) -> None:
    """out[r] += Σ_i scalars[r, i]·vectors[i], for limbs of shapes (R, L, C), (R, I, L) and (I, L, C)."""
    for row in range(len(out)):
        for i in range(len(vectors)):
            scale_add(out[row], vectors[i], scalars[row, i])


def _products(scalars: Floats, vectors: Floats) -> Floats:
    out = np.zeros((len(scalars), *vectors.shape[1:]))
    for start in range(0, len(out), WIDTH):
        report(0.0)
        rows = slice(start, start + WIDTH)
        _add_products(out[rows], np.ascontiguousarray(scalars[rows]), np.ascontiguousarray(vectors))
    return out


def _kernel_table(form: KernelForm, scale: arb, points: Ints, grid: Ints, denominator: int, limbs: int) -> Floats:
    """scale·(K − 1) with shape (points, L, grid), for both given as numerators."""
    table = np.zeros((len(points), limbs, len(grid)))
    if form.products:
        with precision(working_bits(limbs)):
            root = scale.sqrt()
        at_points = [factor_table(a, b, root, points, denominator, limbs) for a, b in form.products]
        at_grid = [factor_table(b, a, root, grid, denominator, limbs) for a, b in form.products]
        table = _products(np.array(at_points).transpose(2, 0, 1), np.array(at_grid))
    for weight, frequency, sign in form.waves:
        period = int(denominator / frequency)
        with precision(working_bits(limbs)):
            wave_scale = weight.ball() * scale
        index = (points[:, None] + sign * grid) % period
        wave = omega_table(form.alpha, wave_scale, period, limbs)
        table += wave[:, np.minimum(index, period - index)].transpose(1, 0, 2)
    return table


def _as_floats(numbers: Floats, unit: arb) -> Floats:
    """Limbs along the second axis, times `unit`."""
    with precision(64):
        places = [float(unit / arb(BASE) ** limb) for limb in range(numbers.shape[1])]
    if not math.isfinite(places[0]):
        raise ValueError("The worst-case integrand is out of float64's reach: use weights closer in size.")
    return np.einsum("rlc,l->rc", numbers, places)


def worst_case_integrand(
    lattice: Lattice, weights: Weights, rule: str, space: str, alpha: float, grid: Ints, denominator: int
) -> Floats:
    """h/e at grid/denominator in each coordinate; for s = 2 the rows run along x₂."""
    n, s = lattice.n, lattice.s
    if s > 2 or n > MAX_N:
        given = f"s = {s}" if s > 2 else f"N = {n}"
        raise ValueError(f"The worst-case integrand is drawn for s ≤ 2 and N ≤ {MAX_N}, not {given}.")
    error = worst_case_error(lattice, weights, rule, space, alpha)
    if error == 0:
        raise ValueError("These coordinates have weight 0, so every integrand is constant in them and has no error.")
    form = kernel_form(space, alpha, rule)
    peak = PairKernel(form, "plain").peak()
    sets = {u: gamma for u in ((1,), (2,), (1, 2)) if u[-1] <= s and (gamma := weights.exactly(u))}
    largest = max(math.log2(g.numerator) - math.log2(g.denominator) + len(u) * math.log2(peak) for u, g in sets.items())
    limbs = limbs_for(largest - 2 * math.log2(error) + SPARE_BITS)
    spend(n * len(grid) ** s * product_seconds(limbs))

    common = math.lcm(n, denominator)
    points = lattice.numerators("tent" if rule == "tent" else "plain") * (common // n)
    columns = np.resize(grid * (common // denominator), padded(len(grid)))

    def table(j: int, divisor: int) -> Floats:
        with precision(working_bits(limbs)):
            scale = 1 / (arb(peak) * divisor)
        return _kernel_table(form, scale, points[:, j - 1], columns, common, limbs)

    share = np.broadcast_to(from_integers([(1 << BITS * limbs) // n], limbs), (1, n, limbs))
    values = np.zeros((len(columns),) * s)
    for u, gamma in sets.items():
        first = share if len(u) == 1 else table(2, n).transpose(2, 0, 1)
        with precision(64):
            unit = arb(rational(gamma)) * arb(peak) ** len(u) / error
        part = _as_floats(_products(first, table(u[0], 1)), unit)
        values += part.T if u == (2,) else part.reshape(part.shape[-s:])
    return values[(slice(len(grid)),) * s]
