"""Sums over a lattice in fixed-point arithmetic of any length, with a bound on their error.

docs/method.md has the method.
"""

from latticelab.engine.chunks import SECONDS_PER_WORK, product_work
from latticelab.engine.lanes import WIDTH, compiled
from latticelab.engine.limbs import (
    BASE,
    BITS,
    MAX_LIMBS,
    dot,
    from_integers,
    limbs_for,
    operand,
    padded,
    product_ulps,
    scale_add,
    to_floats,
    zeros,
)
from latticelab.engine.pair_sum import pair_mean
from latticelab.engine.pair_tables import PairKernel, factor_table
from latticelab.engine.point_sum import korobov_weighting, squared_korobov_error, unit_table
from latticelab.engine.program import EMPTY, Weighting, compile_program, readout_factors, register_ulps, run_operations
from latticelab.engine.tables import omega_table, working_bits

__all__ = [
    "BASE",
    "BITS",
    "EMPTY",
    "MAX_LIMBS",
    "SECONDS_PER_WORK",
    "WIDTH",
    "PairKernel",
    "Weighting",
    "compile_program",
    "compiled",
    "dot",
    "factor_table",
    "from_integers",
    "korobov_weighting",
    "limbs_for",
    "omega_table",
    "operand",
    "padded",
    "pair_mean",
    "product_ulps",
    "product_work",
    "readout_factors",
    "register_ulps",
    "run_operations",
    "scale_add",
    "squared_korobov_error",
    "to_floats",
    "unit_table",
    "working_bits",
    "zeros",
]
