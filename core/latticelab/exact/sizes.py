"""Families of lattice sizes N."""

from flint import fmpz


def _fibonacci(limit: int) -> tuple[int, ...]:
    numbers = [1, 2]
    while numbers[-1] + numbers[-2] <= limit:
        numbers.append(numbers[-1] + numbers[-2])
    return tuple(numbers)


FIBONACCI = _fibonacci(2**31)
FAMILIES = ("primes", "powers", "fibonacci")


def is_prime(n: int) -> bool:
    return bool(fmpz(n).is_prime())


def is_power_of_two(n: int) -> bool:
    return n & (n - 1) == 0


def prime_factors(n: int) -> list[int]:
    """With multiplicity."""
    return [int(prime) for prime, power in fmpz(n).factor() for _ in range(power)]


def totients(n: int) -> dict[int, int]:
    """Euler's φ of each divisor of n."""
    divisors = {1}
    for prime in prime_factors(n):
        divisors |= {prime * divisor for divisor in divisors}
    return {divisor: int(fmpz(divisor).euler_phi()) for divisor in divisors}


def prime_at_most(n: int) -> int:
    return next(p for p in range(n, 1, -1) if is_prime(p))


def ladder(family: str, low: int, high: int, primes_per_doubling: int = 1) -> list[int]:
    """The family's sizes from `low` to `high`. Its primes are the last ones below evenly spaced powers of 2."""
    if family == "fibonacci":
        sizes = set(FIBONACCI)
    elif family == "powers":
        sizes = {2**m for m in range(1, high.bit_length())}
    else:
        steps = range(primes_per_doubling, primes_per_doubling * high.bit_length() + 1)
        sizes = {prime_at_most(round(2 ** (step / primes_per_doubling))) for step in steps}
    return sorted(n for n in sizes if low <= n <= high)
