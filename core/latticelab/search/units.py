"""The units modulo a divisor of N, up to sign, as a product of cyclic groups."""

import math
from collections import Counter
from itertools import count, product
from typing import NamedTuple

from latticelab.exact import prime_factors
from latticelab.search.correlation import MAX_RADIX

# From this size on, an FFT over two axes beats one over a single axis: it works on several rows at once.
_TWO_AXES = 6000


class Axis(NamedTuple):
    length: int
    generator: int  # modulo N


class _Part(NamedTuple):
    """A cyclic group whose order is a power of `prime`."""

    order: int
    prime: int
    generator: int
    holds_sign: bool = False  # whether −1 has a component in it


def _primitive_root(p: int, factors: Counter[int]) -> int:
    """Modulo every power of the odd prime p."""
    roots = (g for g in count(2) if g % p and all(pow(g, (p - 1) // f, p) != 1 for f in factors))
    return next(g for g in roots if pow(g, p - 1, p * p) != 1)


def _parts_by_power(p: int, highest: int, n: int) -> list[tuple[int, list[_Part]]]:
    """Each power of p in N, with the parts of its units. Their generators are 1 modulo the rest of N."""
    rest = n // p**highest
    unit = rest * pow(rest, -1, p**highest)

    def lifted(residue: int) -> int:
        return (1 + (residue - 1) * unit) % n

    if p == 2:
        sign = _Part(2, 2, lifted(-1), holds_sign=True)
        return [(2**e, [sign, _Part(2**e // 4, 2, lifted(5))] if e > 1 else []) for e in range(highest + 1)]
    factors = Counter(prime_factors(p - 1))
    root = lifted(_primitive_root(p, factors))
    found: list[tuple[int, list[_Part]]] = [(1, [])]
    for e in range(highest):
        orders = {prime: prime**power for prime, power in factors.items()} | {p: p**e}
        parts = [_Part(r, prime, pow(root, (p - 1) * p**e // r, n), prime == 2) for prime, r in orders.items()]
        found.append((p ** (e + 1), parts))
    return found


def _without_sign(parts: list[_Part], n: int) -> list[_Part]:
    """Give the shortest part that holds a piece of −1 a generator whose half turn is all of −1, and halve it."""
    signed = sorted(part for part in parts if part.holds_sign)
    if signed:
        shortest = signed[0].order
        generator = math.prod(pow(part.generator, part.order // shortest, n) for part in signed) % n
        parts = [part for part in parts if not part.holds_sign] + signed[1:] + [_Part(shortest // 2, 2, generator)]
    return [part for part in parts if part.order > 1]


def _merged(parts: list[_Part], n: int) -> list[Axis]:
    """Parts of coprime orders share an axis. Large primes keep together, as each axis with one has to be padded."""
    is_large = math.prod(part.order for part in parts) >= _TWO_AXES
    is_padded = any(part.prime > MAX_RADIX for part in parts)
    rough: list[Axis] = []
    smooth = [Axis(1, 1)] * (2 if is_large and not is_padded else 0)
    for order, prime, generator, _ in sorted(parts, reverse=True):
        axes = rough if is_large and is_padded and prime > MAX_RADIX // 3 else smooth
        axes.sort(reverse=not is_large)
        index = next((index for index, axis in enumerate(axes) if axis.length % prime), len(axes))
        length, earlier = axes.pop(index) if index < len(axes) else (1, 1)
        axes.append(Axis(length * order, earlier * generator % n))
    return sorted(axis for axis in rough + smooth if axis.length > 1) or [Axis(1, 1)]


def unit_groups(n: int) -> dict[int, list[Axis]]:
    """For each divisor of N, largest first, the axes of its units up to sign, longest last."""
    choices = product(*(_parts_by_power(p, e, n) for p, e in Counter(prime_factors(n)).items()))
    parts = {math.prod(q for q, _ in choice): [part for _, some in choice for part in some] for choice in choices}
    return {divisor: _merged(_without_sign(parts[divisor], n), n) for divisor in sorted(parts, reverse=True)}
