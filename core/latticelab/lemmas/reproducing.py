"""What makes each kernel the kernel of its space."""

from flint import arb, arb_poly, fmpq, fmpq_poly

from latticelab.exact import BITS, derivative, in_balls, integral, precision
from latticelab.lemmas.check import Check, Side, equality
from latticelab.lemmas.embeddings import SOBOLEV_SPACES
from latticelab.lemmas.functions import periodic_orders, with_flat_ends, without_jumps
from latticelab.lemmas.norms import eigenvalues
from latticelab.spaces import SPACES, BallKernel, Pieces, kernel_form

POINTS = [fmpq(i * i + 3, 97) for i in range(10)]  # unevenly spaced, so that no symmetry hides a fault
PROBES = (fmpq(2, 7), fmpq(9, 11))
EXPLICIT_SPACES = ("kor", "cos", *SOBOLEV_SPACES)


def _kernel(space: str, alpha: int) -> BallKernel:
    return BallKernel(kernel_form(space, alpha))


def _gram(space: str, alpha: int) -> list[list[arb]]:
    columns = list(map(_kernel(space, alpha).pieces, map(arb, POINTS)))
    return [[column[x > y](x) for x in POINTS] for y, column in zip(POINTS, columns, strict=True)]


def kernel_eigenvalues(space: str, alpha: int) -> list[float]:
    """Return those of K − 1 at ten points, the largest first."""
    with precision(BITS):
        return sorted(map(float, eigenvalues(_gram(space, alpha))), reverse=True)


def check_definiteness(alpha: int) -> Check:
    """A symmetric matrix has no negative eigenvalue exactly if their sizes add up to its trace."""
    traces, sums = [], []
    with precision(BITS):
        for space in SPACES:
            gram = _gram(space, alpha)
            traces.append(sum(row[i] for i, row in enumerate(gram)))
            sums.append(sum(map(abs, eigenvalues(gram))))
        sides = Side("trace of K − 1 at 10 points", traces), Side("Σ |eigenvalues|", sums)
        return equality("Kernels: positive definite", list(SPACES), *sides, sums)


def _mean(pieces: Pieces, y: arb, order: int = 0, times: arb_poly | int = 1) -> arb:
    below, above = (derivative(piece, order) * times for piece in pieces)
    return integral(below, 0, y) + integral(above, y, 1)


def check_mean(alpha: int) -> Check:
    cases = [(space, y) for space in SPACES for y in PROBES]
    with precision(BITS):
        columns = [(_kernel(space, alpha).pieces(arb(y)), arb(y)) for space, y in cases]
        sides = Side("∫K(x, y) dx", [1 + _mean(*column) for column in columns]), Side("one", [1] * len(cases))
        sizes = [abs(pieces.below(y)) for pieces, y in columns]
        return equality("Kernels: mean one", [f"{space}, y = {y}" for space, y in cases], *sides, sizes)


def _inner_product(space: str, alpha: int, f: fmpq_poly, pieces: Pieces, y: arb) -> arb:
    """⟨f, K(·, y)⟩. By Parseval's identity the two Fourier norms are multiples of ∫(f^(α))²."""
    means = integral(f) * (1 + _mean(pieces, y))
    highest = _mean(pieces, y, alpha, in_balls(derivative(f, alpha)))
    if space in SOBOLEV_SPACES:
        return means + highest + sum(integral(derivative(f, tau)) * _mean(pieces, y, tau) for tau in range(1, alpha))
    return means + highest / (arb.pi() * (2 if space == "kor" else 1)) ** (2 * alpha)


def _member(f: fmpq_poly, space: str, alpha: int) -> fmpq_poly:
    if space in ("cos", "sob-odd-bdry0"):
        return with_flat_ends(f, alpha)
    return without_jumps(f, periodic_orders(space, alpha))


def check_reproduction(alpha: int, in_space: bool = True) -> Check:
    generic = fmpq_poly([fmpq((-1) ** (i // 2), i + 1) for i in range(alpha + 4)])
    cases, products, values = [], [], []
    with precision(BITS):
        for space in EXPLICIT_SPACES:
            f, kernel = _member(generic, space, alpha) if in_space else generic, _kernel(space, alpha)
            for y in PROBES:
                cases.append(f"{space}, y = {y}")
                products.append(_inner_product(space, alpha, f, kernel.pieces(arb(y)), arb(y)))
                values.append(arb(f(y)))
        sides = Side("⟨f, K(·, y)⟩", products), Side("f(y)", values)
        return equality("Kernels: the reproducing property", cases, *sides, [abs(value) for value in values])


def check_end_conditions(alpha: int) -> Check:
    """K(·, y) lies in its own space. Without that, the kernel of any larger space would reproduce as well."""
    cases, found, required, sizes = [], [], [], []
    with precision(BITS):
        y = arb(PROBES[0])
        for space in EXPLICIT_SPACES:
            below, above = _kernel(space, alpha).pieces(y)
            for order in periodic_orders(space, alpha):
                start, end = derivative(below, order)(0), derivative(above, order)(1)
                is_flat = space in ("cos", "sob-odd-bdry0")
                cases.append(f"{space}, τ = {order}")
                found.append(abs(start) + abs(end) if is_flat else end)
                required.append(arb(0) if is_flat else start)
                sizes.append(abs(below(y)))
        sides = Side("K's derivative at the end", found), Side("what the space asks", required)
        return equality("Kernels: the boundary conditions", cases, *sides, sizes)
