"""The sets of coordinates that a weights' recurrence sums over, for the sums that take them one by one."""

from collections.abc import Iterator, Sequence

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


def each_set(recurrence: Recurrence, largest: int) -> Iterator[tuple[tuple[int, ...], arb]]:
    """Yield those of up to `largest` coordinates, with their weights. Only the smaller ones are kept meanwhile."""
    registers: list[Sets] = [{} for _ in recurrence.readout]
    for step in (step for step in recurrence.steps if step.factor):
        for target, source, seed in zip(step.target, step.source, step.seed, strict=True):
            inflow = ({} if source == NO_SOURCE else registers[source]) | ({(): arb(1)} if seed else {})
            with precision(SET_BITS):
                new = {tuple(sorted((*u, step.coordinate))): weight * step.factor for u, weight in inflow.items()}
                value = arb(recurrence.readout[target])
                read = [(u, weight * value) for u, weight in new.items()] if value > 0 else []
            registers[target] |= {u: weight for u, weight in new.items() if len(u) < largest}
            yield from read


def over_pairs(recurrence: Recurrence, values: Sequence[arb]) -> arb:
    """Return Σ γ_{i,j}·values[i]·values[j] over the pairs of coordinates, without listing them."""
    singles, pairs = ([arb(0)] * (len(recurrence.readout) + 1) for _ in range(2))
    with precision(SET_BITS):
        for step in recurrence.steps:
            term = values[step.coordinate] * step.factor
            for target, source, seed in zip(
                step.target.tolist(), step.source.tolist(), step.seed.tolist(), strict=True
            ):
                pairs[target] += term * singles[source]
                singles[target] += term * seed
        return sum((total * arb(value) for total, value in zip(pairs, recurrence.readout, strict=False)), arb(0))
