"""Symbolic descriptions of the reproducing kernels of the seven spaces.

In one dimension and with weight 1, every kernel minus 1 is a sum of two kinds of terms:

    products    left(x)·right(y), where both factors are polynomials with rational coefficients;
    waves       weight·ω(frequency·(x ± y)), where ω(t) = Σ_{h≠0} exp(2πiht)/|h|^(2α).

All figures, sums and checks read this one description. See "Spaces" in docs/mathematics.md for the kernels, and
"Kernels and weights" in docs/method.md for their use.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from latticelab.exact import Constant, derivative
from latticelab.rules import rule_name, rule_named
from latticelab.spaces.omega import bernoulli
from latticelab.support import checked_alpha, checked_choice

HALF = Fraction(1, 2)
# The polynomial x = (u + 1)/2, which changes the variable from x to u = 2x − 1.
_X_OF_U = fmpq_poly([fmpq(1, 2), fmpq(1, 2)])


class Product(NamedTuple):
    """The term left(x)·right(y) of a kernel.

    Both factors are stored as polynomials in u = 2x − 1. In that variable the coefficients stay small, and the
    reflection x → 1 − x is u → −u.
    """

    left: fmpq_poly
    right: fmpq_poly


class Wave(NamedTuple):
    """The term weight·ω(frequency·(x + sign·y)) of a kernel."""

    weight: Constant
    frequency: Fraction  # 1 or 1/2
    sign: int


@dataclass(frozen=True, eq=False)
class KernelForm:
    """A one-dimensional kernel minus 1, as the sum of its products and its waves. `alpha` is the α in ω."""

    alpha: float
    products: tuple[Product, ...]
    waves: tuple[Wave, ...]

    def symmetrized(self) -> "KernelForm":
        """Return the average of the kernel over the reflections x → 1 − x and y → 1 − y.

        The average is taken symbolically, so that the odd terms cancel without rounding error.
        """
        even = (Product(*(_even_part(factor) for factor in product)) for product in self.products)
        waves = (
            # A wave of frequency 1/2 gets frequency 1, because ω(t/2) + ω((1 − t)/2) = 2^(1−2α)·ω(t).
            Wave(wave.weight.times(HALF, twos=0 if wave.frequency == 1 else -2 * self.alpha), Fraction(1), sign)
            for wave in self.waves
            for sign in (-1, 1)
        )
        return replace(self, products=tuple(p for p in even if p.left != 0 and p.right != 0), waves=tuple(waves))


def _even_part(polynomial: fmpq_poly) -> fmpq_poly:
    return (polynomial + polynomial(fmpq_poly([0, -1]))) / 2


def _fourier_form(alpha: float, korobov: Fraction, cosine: Fraction) -> KernelForm:
    """Describe the sum of the Korobov kernel and the half-period cosine kernel, with these two factors."""
    waves = [Wave(Constant(korobov), Fraction(1), -1)] + [Wave(Constant(cosine / 2), HALF, sign) for sign in (-1, 1)]
    return KernelForm(alpha, (), tuple(wave for wave in waves if wave.weight.ratio))


def _sobolev_form(alpha: float, keep: Callable[[int], bool]) -> KernelForm:
    """Describe the Sobolev kernel with only those products b_τ(x)·b_τ(y) for which keep(τ) is true."""
    factors = (bernoulli(tau)(_X_OF_U) for tau in range(1, int(alpha) + 1) if keep(tau))
    periodic = Wave(Constant(twos=-2 * alpha, pis=-2 * alpha), Fraction(1), -1)
    return KernelForm(alpha, tuple(Product(b, b) for b in factors), (periodic,))


def _zero_boundary_form(alpha: float) -> KernelForm:
    """Describe the kernel of "sob-odd-bdry0", which is K(x, y) − g(x)ᵀG⁻¹g(y) for the kernel K of "sob-odd".

    The vector g holds the representers of the functionals f ↦ f^(τ)(0) for odd τ < α, and G is their Gram matrix.
    """
    odd, size = _sobolev_form(alpha, lambda tau: tau % 2 == 1), 2 * int(alpha)
    orders = range(1, int(alpha), 2)
    if not orders:
        return odd

    def rows(polynomials: list[fmpq_poly]) -> fmpq_mat:
        return fmpq_mat([[p[i] for i in range(size)] for p in polynomials])

    def derivative_at_zero(polynomial: fmpq_poly, order: int) -> fmpq:
        return 2**order * derivative(polynomial, order)(-1)  # x = 0 is u = −1, and du/dx = 2

    representers = [
        sum(derivative_at_zero(left, tau) * right for left, right in odd.products)
        + (-1) ** int(alpha) * bernoulli(size - tau)(_X_OF_U)
        for tau in orders
    ]
    gram = fmpq_mat([[derivative_at_zero(g, tau) for tau in orders] for g in representers])
    kept, removed = rows([product.left for product in odd.products]), rows(representers)
    return replace(odd, products=factorise(kept.transpose() * kept - removed.transpose() * gram.solve(removed)))


def factorise(matrix: fmpq_mat) -> tuple[Product, ...]:
    """Write the polynomial Σ matrix[a, b]·uᵃvᵇ as a sum of as few products as possible.

    This is Gaussian elimination with full pivoting. The pivoting keeps each product about as small as the sum, so
    little cancels when the products are evaluated.
    """
    products: list[Product] = []
    span = range(matrix.nrows())
    while True:
        a, b = max(((a, b) for a in span for b in span), key=lambda entry: abs(matrix[entry]))
        if matrix[a, b] == 0:
            return tuple(products)
        column, row = [matrix[i, b] / matrix[a, b] for i in span], [matrix[a, i] for i in span]
        products.append(Product(fmpq_poly(column), fmpq_poly(row)))
        matrix = matrix - fmpq_mat([column]).transpose() * fmpq_mat([row])


class Space(NamedTuple):
    """An entry of `SPACES`."""

    describe: Callable[[float], KernelForm]  # from α to the kernel
    real_alpha: bool  # whether the space is also defined for non-integer α
    formula: str  # K − 1 in TeX


_PERIODIC = r"(-1)^{\alpha+1}b_{2\alpha}(|x-y|)"
SPACES = {
    "kor": Space(
        lambda alpha: _fourier_form(alpha, Fraction(1), Fraction(0)),
        True,
        r"\sum_{k\ge1}2\cos(2\pi k(x-y))/k^{2\alpha}",
    ),
    "cos": Space(
        lambda alpha: _fourier_form(alpha, Fraction(0), Fraction(1)),
        True,
        r"\sum_{k\ge1}2\cos(\pi kx)\cos(\pi ky)/k^{2\alpha}",
    ),
    "kor+cos": Space(
        lambda alpha: _fourier_form(alpha, HALF, HALF),
        True,
        r"(K^{\mathrm{kor}}+K^{\cos})/2-1",
    ),
    "sob": Space(
        lambda alpha: _sobolev_form(alpha, lambda tau: True),
        False,
        r"\sum_{\tau\le\alpha}b_\tau(x)b_\tau(y)+" + _PERIODIC,
    ),
    "sob-odd": Space(
        lambda alpha: _sobolev_form(alpha, lambda tau: tau % 2 == 1),
        False,
        r"\sum_{\text{odd }\tau\le\alpha}b_\tau(x)b_\tau(y)+" + _PERIODIC,
    ),
    "sob-odd+alpha": Space(
        lambda alpha: _sobolev_form(alpha, lambda tau: tau % 2 == 1 or tau == alpha),
        False,
        r"\sum_{\text{odd }\tau<\alpha,\ \tau=\alpha}b_\tau(x)b_\tau(y)+" + _PERIODIC,
    ),
    "sob-odd-bdry0": Space(
        _zero_boundary_form,
        False,
        r"K^{\mathrm{odd}}(x,y)-1-g(x)^{T}G^{-1}g(y)",
    ),
}


def default_space(rule: str, alpha: float) -> str:
    """Return the space in which the rule's error is measured when the caller names no space."""
    description = rule_named(rule)
    return description.default_space if checked_alpha(alpha).is_integer() else description.fourier_space


def space_name(space: str) -> str:
    """Return the key in `SPACES` for a caller's spelling of a space, or raise ValueError if it is unknown."""
    return checked_choice("space", space, SPACES)


def rule_and_space(rule: str, space: str | None, alpha: float) -> tuple[str, str]:
    """Validate a caller's rule and space, and return their standard names. None selects the rule's default space."""
    return rule_name(rule), default_space(rule, alpha) if space is None else space_name(space)


def check_space(space: str, alpha: float) -> float:
    """Return α as a float, or raise ValueError if the space is not defined for this α."""
    alpha = checked_alpha(alpha)
    if not SPACES[space_name(space)].real_alpha and not alpha.is_integer():
        real = ", ".join(name for name, entry in SPACES.items() if entry.real_alpha)
        raise ValueError(f"space = {space!r} needs an integer alpha, not alpha = {alpha:g}: round it, or use {real}.")
    return alpha


@lru_cache(maxsize=256)
def _form(space: str, alpha: float, symmetrized: bool) -> KernelForm:
    return _form(space, alpha, False).symmetrized() if symmetrized else SPACES[space].describe(alpha)


def kernel_form(space: str, alpha: float, rule: str = "plain") -> KernelForm:
    """Return the description of the space's kernel, averaged over the reflections if the rule has any.

    The rule's coordinate map is not included. For the tent rule, the caller evaluates the result at φ(x) and φ(y).
    """
    return _form(space_name(space), check_space(space, alpha), rule_named(rule).reflects)


@lru_cache
def middle_bound_form(alpha: int) -> KernelForm:
    """Describe ω(x)·ω(y)/(2π)^(4α), the kernel whose mean over all pairs of points gives the middle bound.

    Here α is the smoothness of the Korobov space in Theorem 2 or 3, which is half that of the Sobolev space. Like a
    symmetrized kernel, this one is unchanged by the reflections.
    """
    factor = bernoulli(2 * alpha)(_X_OF_U)
    return KernelForm(float(alpha), (Product(factor, factor),), ())
