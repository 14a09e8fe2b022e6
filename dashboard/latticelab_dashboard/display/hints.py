"""Remarks beside a vector that is allowed, but may not be what was meant."""

import math

from latticelab.files import parse_vector
from latticelab_dashboard.figures import wording
from latticelab_dashboard.settings.problem import Values, describe


def hints(values: Values) -> list[str]:
    """Remarks on a given vector that is allowed, but may not be what was meant."""
    lattice, remarks = describe(values).given, []
    if lattice and values["source"] == "typed" and max(parse_vector(values["z"]).z[: lattice.s]) >= lattice.n:
        remarks.append(f"z is read modulo N = {lattice.n}, as an embedded vector is meant to be.")
    for j, component in enumerate(lattice.z if lattice else (), start=1):
        if lattice and (common := math.gcd(component, lattice.n)) > 1:
            name = wording.indexed("z", j)
            return [
                *remarks,
                f"gcd({name}, N) = {common}, so coordinate {j} takes only {lattice.n // common} different values.",
            ]
    return remarks
