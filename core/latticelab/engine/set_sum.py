"""The middle bound set by set. Its kernel is ω(x)·ω(y), so a set's mean over pairs is the square of one over points."""

from flint import arb

from latticelab.engine.point_sum import korobov_limbs, korobov_weighting, point_seconds, register_means
from latticelab.engine.refine import TARGET_BITS, more_limbs
from latticelab.engine.sets import SET_BITS, census, each_set
from latticelab.exact import Constant, precision
from latticelab.lattice import Lattice
from latticelab.support import portion, prepaid, report
from latticelab.weights import GeneralWeights, Recurrence

# Each set takes a register in every thread.
MAX_SETS = 2**14
SECONDS_A_SET = 4e-5


def set_seconds(lattice: Lattice, alpha: float, sets: int) -> float:
    limbs = korobov_limbs(lattice.n, alpha)
    return sets * SECONDS_A_SET + point_seconds(lattice.n, alpha, 2 * sets, lattice.s, limbs)


def squared_dual_sums(lattice: Lattice, alpha: float, recurrence: Recurrence, constant: Constant, order: int) -> arb:
    """Σ_u γ_u·constant^|u|·(the mean of Π_{j∈u} ω(x_j))², for weights that vanish above `order`."""
    with prepaid(set_seconds(lattice, alpha, census(recurrence)[0])):
        return _sum_over(sorted(each_set(recurrence, order)), lattice, alpha, constant)


def _sum_over(sets: list[tuple[tuple[int, ...], arb]], lattice: Lattice, alpha: float, constant: Constant) -> arb:
    # These weights give each set a register of its own, in the same order.
    apart = GeneralWeights({tuple(j + 1 for j in u): 1 for u, _ in sets}).recurrence(lattice.s)
    weighting, limbs, done = korobov_weighting(apart, alpha, Constant(), 1), 2, 0.0
    while True:
        with portion(done, done := done + 0.9 * (1 - done)):
            registers = zip(register_means(lattice, alpha, weighting, limbs), apart.readout, strict=True)
        means = [mean for mean, is_set in registers if is_set]
        with precision(SET_BITS):
            unit = constant.ball()
            terms = (gamma * unit ** len(u) * mean * mean for (u, gamma), mean in zip(sets, means, strict=True))
            ball = sum(terms, arb(0))
        if (accuracy := ball.rel_accuracy_bits()) >= TARGET_BITS:
            report(1.0)
            return ball
        limbs = more_limbs(limbs, accuracy, korobov_limbs(lattice.n, alpha))
