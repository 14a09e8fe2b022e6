"""Check that the kernels of the paper's Section 2 are the reproducing kernels of their spaces.

Four properties are checked in one dimension, in ball arithmetic. Each kernel K is positive definite, K(·, y) has mean
1, ⟨f, K(·, y)⟩ equals f(y), and K(·, y) satisfies the boundary conditions of its space.

K(x, y) − 1 is one polynomial in x below y and another above y, so all integrals are computed piece by piece.
"""

from flint import arb, arb_poly, fmpq, fmpq_poly

from latticelab.exact import QUADRATURE_BITS, as_ball_polynomial, derivative, integral, precision
from latticelab.lemmas.check import Check, Side, equality
from latticelab.lemmas.embeddings import SOBOLEV_SPACES
from latticelab.lemmas.functions import adjusted_to_space, periodic_orders
from latticelab.lemmas.norms import eigenvalues
from latticelab.spaces import SPACES, BallKernel, KernelPieces, kernel_form

POINTS = [fmpq(i * i + 3, 97) for i in range(10)]  # irregularly spaced, so that symmetry cannot hide an error
Y_VALUES = (fmpq(2, 7), fmpq(9, 11))  # the values of y at which K(·, y) is checked
# These spaces have a formula for their inner product. The norm of `kor+cos` is defined by a minimum instead.
EXPLICIT_SPACES = ("kor", "cos", *SOBOLEV_SPACES)


def _kernel(space: str, alpha: int) -> BallKernel:
    return BallKernel(kernel_form(space, alpha))


def _gram_matrix(space: str, alpha: int) -> list[list[arb]]:
    """Return the matrix of K(x, y) − 1 for all x and y in `POINTS`."""
    columns = list(map(_kernel(space, alpha).pieces, map(arb, POINTS)))
    return [[column[x > y](x) for x in POINTS] for y, column in zip(POINTS, columns, strict=True)]


def kernel_eigenvalues(space: str, alpha: int) -> list[float]:
    """Return the eigenvalues of the matrix of K(x, y) − 1 at ten fixed points, in decreasing order."""
    with precision(QUADRATURE_BITS):
        return sorted(map(float, eigenvalues(_gram_matrix(space, alpha))), reverse=True)


def check_definiteness(alpha: int) -> Check:
    """Check that the matrix of K − 1 at ten points has no negative eigenvalue, for every space.

    This holds exactly if the absolute values of the eigenvalues add up to the trace.
    """
    traces, sums = [], []
    with precision(QUADRATURE_BITS):
        for space in SPACES:
            gram = _gram_matrix(space, alpha)
            traces.append(sum(row[i] for i, row in enumerate(gram)))
            sums.append(sum(map(abs, eigenvalues(gram))))
        sides = Side("trace of K − 1 at 10 points", traces, "trace of the matrix"), Side("Σ |eigenvalues|", sums)
        return equality("Kernels: positive definite", list(SPACES), *sides, sums)


def _integrate_pieces(pieces: KernelPieces, y: arb, order: int = 0, factor: arb_poly | int = 1) -> arb:
    """Integrate the product of `factor` and the derivative of K(·, y) − 1 of this order over [0, 1]."""
    below, above = (derivative(piece, order) * factor for piece in pieces)
    return integral(below, 0, y) + integral(above, y, 1)


def check_mean(alpha: int) -> Check:
    """Check that K(x, y) integrates to 1 over x, for every space and two values of y."""
    cases = [(space, y) for space in SPACES for y in Y_VALUES]
    with precision(QUADRATURE_BITS):
        columns = [(_kernel(space, alpha).pieces(arb(y)), arb(y)) for space, y in cases]
        sides = (
            Side("∫K(x, y) dx", [1 + _integrate_pieces(*column) for column in columns]),
            Side("one", [1] * len(cases), "the stated value"),
        )
        sizes = [abs(pieces.below(y)) for pieces, y in columns]
        return equality("Kernels: the integral is 1", [f"{space}, y = {y}" for space, y in cases], *sides, sizes)


def _inner_product(space: str, alpha: int, f: fmpq_poly, pieces: KernelPieces, y: arb) -> arb:
    """Return ⟨f, K(·, y)⟩ in the inner product of `space`.

    By Parseval's identity, the Korobov and cosine inner products can also be written with derivatives of order α.
    """
    means = integral(f) * (1 + _integrate_pieces(pieces, y))
    highest = _integrate_pieces(pieces, y, alpha, as_ball_polynomial(derivative(f, alpha)))
    if space in SOBOLEV_SPACES:
        lower = sum(integral(derivative(f, tau)) * _integrate_pieces(pieces, y, tau) for tau in range(1, alpha))
        return means + highest + lower
    return means + highest / (arb.pi() * (2 if space == "kor" else 1)) ** (2 * alpha)


def check_reproduction(alpha: int, in_space: bool = True) -> Check:
    """Check that ⟨f, K(·, y)⟩ = f(y) for a polynomial f in each space.

    If `in_space` is false, f is not adjusted to the boundary conditions, and the check is expected to fail.
    """
    generic = fmpq_poly([fmpq((-1) ** (i // 2), i + 1) for i in range(alpha + 4)])
    cases, products, values = [], [], []
    with precision(QUADRATURE_BITS):
        for space in EXPLICIT_SPACES:
            f, kernel = adjusted_to_space(generic, space, alpha) if in_space else generic, _kernel(space, alpha)
            for y in Y_VALUES:
                cases.append(f"{space}, y = {y}")
                products.append(_inner_product(space, alpha, f, kernel.pieces(arb(y)), arb(y)))
                values.append(arb(f(y)))
        sides = Side("⟨f, K(·, y)⟩", products), Side("f(y)", values)
        return equality("Kernels: the reproducing property", cases, *sides, [abs(value) for value in values])


def check_end_conditions(alpha: int) -> Check:
    """Check that K(·, y) satisfies the boundary conditions of its own space.

    The reproducing property alone does not identify K, because the kernel of a larger space with the same inner product
    also has that property.
    """
    cases, found, required, sizes = [], [], [], []
    with precision(QUADRATURE_BITS):
        y = arb(Y_VALUES[0])
        for space in EXPLICIT_SPACES:
            below, above = _kernel(space, alpha).pieces(y)
            for order in periodic_orders(space, alpha):
                start, end = derivative(below, order)(0), derivative(above, order)(1)
                must_vanish = space in ("cos", "sob-odd-bdry0")
                cases.append(f"{space}, τ = {order}")
                found.append(abs(start) + abs(end) if must_vanish else end)
                required.append(arb(0) if must_vanish else start)
                sizes.append(abs(below(y)))
        sides = (
            Side("K's derivative at the end", found, "derivative of K at the boundary"),
            Side("what the space asks", required, "value that the space requires"),
        )
        return equality("Kernels: the boundary conditions", cases, *sides, sizes)
