"""The sets of coordinates that a weights' recurrence sums over, for the sums that take them one by one."""

from flint import arb

from latticelab.exact import precision
from latticelab.weights import NO_SOURCE, Recurrence

Sets = dict[tuple[int, ...], arb]  # γ_u > 0, with coordinates counted from 0

# Sums of positive terms need no more than this.
SET_BITS = 96


def census(recurrence: Recurrence) -> tuple[int, int]:
    """How many sets have a weight, and the size of the largest."""
    counts, sizes = [0] * (len(recurrence.readout) + 1), [0] * (len(recurrence.readout) + 1)
    for step in recurrence.steps:
        for target, source, seed in zip(step.target.tolist(), step.source.tolist(), step.seed.tolist(), strict=True):
            if step.factor and (inflow := counts[source] + seed):
                counts[target], sizes[target] = counts[target] + inflow, max(sizes[target], sizes[source] + 1)
    read = [register for register, weight in enumerate(recurrence.readout) if weight > 0]
    return sum(counts[register] for register in read), max((sizes[register] for register in read), default=0)


def listed_sets(recurrence: Recurrence, largest: int) -> Sets:
    """Those of up to `largest` coordinates."""
    registers: list[Sets] = [{} for _ in recurrence.readout]
    with precision(SET_BITS):
        for step in (step for step in recurrence.steps if step.factor):
            for target, source, seed in zip(step.target, step.source, step.seed, strict=True):
                inflow = ({} if source == NO_SOURCE else registers[source]) | ({(): arb(1)} if seed else {})
                registers[target] |= {
                    tuple(sorted((*u, step.coordinate))): weight * step.factor
                    for u, weight in inflow.items()
                    if len(u) < largest
                }
        read = zip(registers, recurrence.readout, strict=True)
        return {u: weight * arb(value) for sets, value in read if value > 0 for u, weight in sets.items()}
