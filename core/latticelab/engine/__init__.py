"""Sums over a lattice, exact or with a bound on their rounding. docs/method.md has the method.

`routes` chooses how a mean over all pairs of points is found:

    split_sum, moments     exactly, for one or two coordinates at a time
    point_sum, set_sum     over single points
    pair_sum               over all pairs, in the order of `orbits`, from `pair_tables`, by `product_loop` or
                           `general_loop`

They stand on `lanes` (vectors), `limbs` (long numbers), `tables` (ω and polynomials), `program` (the weights),
`refine` (the precision), `chunks` (threads) and `compiling` (Numba). Beside each loop, a `literal_…` function states
what it adds up.
"""

from latticelab.engine.calibration import pace
from latticelab.engine.chunks import product_seconds
from latticelab.engine.compiling import compiled
from latticelab.engine.lanes import WIDTH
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
from latticelab.engine.point_sum import (
    korobov_seconds,
    korobov_weighting,
    squared_korobov_error,
    unit_table,
    unit_values,
)
from latticelab.engine.program import (
    EMPTY,
    Program,
    Weighting,
    advance,
    compile_program,
    readout_factors,
    register_ulps,
)
from latticelab.engine.routes import by_cheapest, error_routes, middle_routes
from latticelab.engine.tables import omega_seconds, omega_table, omega_values, working_bits

__all__ = [
    "BASE",
    "BITS",
    "EMPTY",
    "MAX_LIMBS",
    "WIDTH",
    "PairKernel",
    "Program",
    "Weighting",
    "advance",
    "by_cheapest",
    "compile_program",
    "compiled",
    "dot",
    "error_routes",
    "factor_table",
    "from_integers",
    "korobov_seconds",
    "korobov_weighting",
    "limbs_for",
    "middle_routes",
    "omega_seconds",
    "omega_table",
    "omega_values",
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
    "unit_values",
    "working_bits",
    "zeros",
]
