"""Sums over a lattice in fixed-point arithmetic of any length, with a bound on their error.

docs/method.md has the method.
"""

from latticelab.engine.calibration import pace
from latticelab.engine.chunks import product_seconds
from latticelab.engine.lanes import WIDTH, compiled
from latticelab.engine.limbs import (
    BASE,
    BITS,
    MAX_LIMBS,
    dot,
    from_integers,
    limbs_for,
    padded,
    product_ulps,
    scale_add,
    to_floats,
    zeros,
)
from latticelab.engine.pair_tables import PairKernel, factor_table
from latticelab.engine.point_sum import korobov_weighting, squared_korobov_error, unit_table
from latticelab.engine.program import EMPTY, Weighting, advance, compile_program, readout_factors, register_ulps
from latticelab.engine.routes import by_cheapest, error_routes, middle_routes
from latticelab.engine.tables import omega_table, working_bits

__all__ = [
    "BASE",
    "BITS",
    "EMPTY",
    "MAX_LIMBS",
    "WIDTH",
    "PairKernel",
    "Weighting",
    "advance",
    "by_cheapest",
    "compile_program",
    "compiled",
    "dot",
    "error_routes",
    "factor_table",
    "from_integers",
    "korobov_weighting",
    "limbs_for",
    "middle_routes",
    "omega_table",
    "pace",
    "padded",
    "product_seconds",
    "product_ulps",
    "readout_factors",
    "register_ulps",
    "scale_add",
    "squared_korobov_error",
    "to_floats",
    "unit_table",
    "working_bits",
    "zeros",
]
