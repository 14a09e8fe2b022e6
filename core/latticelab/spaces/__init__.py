"""The paper's function spaces (Section 2).

Each is described once, as a `KernelForm`. Its values in float64 and in balls are both read from that description.
"""

from latticelab.spaces.forms import (
    SPACES,
    KernelForm,
    Wave,
    check_space,
    default_space,
    kernel_form,
    outer_form,
    rule_and_space,
    space_name,
)
from latticelab.spaces.kernel_pieces import BallKernel, Pieces
from latticelab.spaces.kernels import centred_kernel, form_values, kernel, tent, weighted_kernel
from latticelab.spaces.omega import bernoulli, omega_peak, omega_piece, omega_piece_index
from latticelab.spaces.splitting import Split, pure_wave_weight, split_form

__all__ = [
    "SPACES",
    "BallKernel",
    "KernelForm",
    "Pieces",
    "Split",
    "Wave",
    "bernoulli",
    "centred_kernel",
    "check_space",
    "default_space",
    "form_values",
    "kernel",
    "kernel_form",
    "omega_peak",
    "omega_piece",
    "omega_piece_index",
    "outer_form",
    "pure_wave_weight",
    "rule_and_space",
    "space_name",
    "split_form",
    "tent",
    "weighted_kernel",
]
