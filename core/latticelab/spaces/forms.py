"""The seven spaces. Each is described once, and every figure, sum and check reads that description.

In one coordinate and with unit weight, K(x, y) − 1 is a sum of products left(x)·right(y) of rational polynomials
and of waves weight·ω(frequency·(x ± y)).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flint import fmpq, fmpq_mat, fmpq_poly

from latticelab.exact import Constant
from latticelab.spaces.omega import bernoulli
from latticelab.support import one_of, rule_name, smoothness

HALF = Fraction(1, 2)
_X_OF_U = fmpq_poly([fmpq(1, 2), fmpq(1, 2)])


class Product(NamedTuple):
    """Polynomials in u = 2x − 1, where their coefficients stay small and reflection is u → −u."""

    left: fmpq_poly
    right: fmpq_poly


class Wave(NamedTuple):
    weight: Constant
    frequency: Fraction  # 1 or 1/2
    sign: int


@dataclass(frozen=True, eq=False)
class KernelForm:
    alpha: float
    products: tuple[Product, ...]
    waves: tuple[Wave, ...]

    def symmetrized(self) -> "KernelForm":
        """The average over x → 1−x and y → 1−y, taken exactly so that the odd terms cancel without rounding."""
        even = (Product(*(_even_part(factor) for factor in product)) for product in self.products)
        waves = (
            # ω(t/2) + ω((1−t)/2) = 2^(1−2α)·ω(t)
            Wave(wave.weight.times(HALF, twos=0 if wave.frequency == 1 else -2 * self.alpha), Fraction(1), sign)
            for wave in self.waves
            for sign in (-1, 1)
        )
        return replace(self, products=tuple(p for p in even if p.left != 0 and p.right != 0), waves=tuple(waves))


def _even_part(polynomial: fmpq_poly) -> fmpq_poly:
    return (polynomial + polynomial(fmpq_poly([0, -1]))) / 2


def _trigonometric(alpha: float, korobov: Fraction, cosine: Fraction) -> KernelForm:
    waves = [Wave(Constant(korobov), Fraction(1), -1)] + [Wave(Constant(cosine / 2), HALF, sign) for sign in (-1, 1)]
    return KernelForm(alpha, (), tuple(wave for wave in waves if wave.weight.ratio))


def _sobolev(alpha: float, keep: Callable[[int], bool]) -> KernelForm:
    factors = (bernoulli(tau)(_X_OF_U) for tau in range(1, int(alpha) + 1) if keep(tau))
    periodic = Wave(Constant(twos=-2 * alpha, pis=-2 * alpha), Fraction(1), -1)
    return KernelForm(alpha, tuple(Product(b, b) for b in factors), (periodic,))


def _without_boundary_derivatives(alpha: float) -> KernelForm:
    """`sob-odd` projected off the functionals f^(τ)(0), τ odd and below α: K(x, y) − g(x)ᵀG⁻¹g(y)."""
    odd, size = _sobolev(alpha, lambda tau: tau % 2 == 1), 2 * int(alpha)
    orders = range(1, int(alpha), 2)
    if not orders:
        return odd

    def rows(polynomials: list[fmpq_poly]) -> fmpq_mat:
        return fmpq_mat([[p[i] for i in range(size)] for p in polynomials])

    def derivative_at_zero(polynomial: fmpq_poly, order: int) -> fmpq:
        for _ in range(order):
            polynomial = 2 * polynomial.derivative()
        return polynomial(-1)

    representers = [
        sum(derivative_at_zero(left, tau) * right for left, right in odd.products)
        + (-1) ** int(alpha) * bernoulli(size - tau)(_X_OF_U)
        for tau in orders
    ]
    gram = fmpq_mat([[derivative_at_zero(g, tau) for tau in orders] for g in representers])
    kept, removed = rows([product.left for product in odd.products]), rows(representers)
    return replace(odd, products=_factorise(kept.transpose() * kept - removed.transpose() * gram.solve(removed)))


def _factorise(matrix: fmpq_mat) -> tuple[Product, ...]:
    """Σ matrix[a, b]·uᵃvᵇ as few products. Full pivoting keeps each about as small as their sum."""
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
    describe: Callable[[float], KernelForm]
    real_alpha: bool
    formula: str  # K − 1 in TeX


_PERIODIC = r"(-1)^{\alpha+1}b_{2\alpha}(|x-y|)"
SPACES = {
    "kor": Space(
        lambda alpha: _trigonometric(alpha, Fraction(1), Fraction(0)),
        True,
        r"\sum_{k\ge1}2\cos(2\pi k(x-y))/k^{2\alpha}",
    ),
    "cos": Space(
        lambda alpha: _trigonometric(alpha, Fraction(0), Fraction(1)),
        True,
        r"\sum_{k\ge1}2\cos(\pi kx)\cos(\pi ky)/k^{2\alpha}",
    ),
    "kor+cos": Space(
        lambda alpha: _trigonometric(alpha, HALF, HALF),
        True,
        r"(K^{\mathrm{kor}}+K^{\cos})/2-1",
    ),
    "sob": Space(
        lambda alpha: _sobolev(alpha, lambda tau: True),
        False,
        r"\sum_{\tau\le\alpha}b_\tau(x)b_\tau(y)+" + _PERIODIC,
    ),
    "sob-odd": Space(
        lambda alpha: _sobolev(alpha, lambda tau: tau % 2 == 1),
        False,
        r"\sum_{\text{odd }\tau\le\alpha}b_\tau(x)b_\tau(y)+" + _PERIODIC,
    ),
    "sob-odd+alpha": Space(
        lambda alpha: _sobolev(alpha, lambda tau: tau % 2 == 1 or tau == alpha),
        False,
        r"\sum_{\text{odd }\tau<\alpha,\ \tau=\alpha}b_\tau(x)b_\tau(y)+" + _PERIODIC,
    ),
    "sob-odd-bdry0": Space(
        _without_boundary_derivatives,
        False,
        r"K^{\mathrm{odd}}(x,y)-1-g(x)^{T}G^{-1}g(y)",
    ),
}


def default_space(rule: str, alpha: float) -> str:
    """The space of the rule's theorem, or its counterpart where α is not whole."""
    if (rule := rule_name(rule)) == "plain":
        return "kor"
    if smoothness(alpha).is_integer():
        return "sob" if rule == "tent" else "sob-odd+alpha"
    return "cos" if rule == "tent" else "kor+cos"


def space_name(space: str) -> str:
    return one_of("space", space, SPACES)


def rule_and_space(rule: str, space: str | None, alpha: float) -> tuple[str, str]:
    """A caller's rule and space as the tables spell them, with the rule's own space for None."""
    return rule_name(rule), default_space(rule, alpha) if space is None else space_name(space)


def check_space(space: str, alpha: float) -> float:
    """α as a float, if the space exists for it."""
    alpha = smoothness(alpha)
    if not SPACES[space_name(space)].real_alpha and not alpha.is_integer():
        real = ", ".join(name for name, entry in SPACES.items() if entry.real_alpha)
        raise ValueError(f"space = {space!r} counts derivatives, so alpha = {alpha:g} must be whole: or use {real}.")
    return alpha


@lru_cache(maxsize=256)
def _form(space: str, alpha: float, symmetrized: bool) -> KernelForm:
    return _form(space, alpha, False).symmetrized() if symmetrized else SPACES[space].describe(alpha)


def kernel_form(space: str, alpha: float, rule: str = "plain") -> KernelForm:
    """The description that a rule works with. The tent rule's is the plain one, read at φ(x) and φ(y)."""
    return _form(space_name(space), check_space(space, alpha), rule_name(rule) == "symmetrized")


@lru_cache
def outer_form(alpha: int) -> KernelForm:
    """ω(x)·ω(y)/(2π)^4α, the kernel of the middle bound. It is even, as a symmetrized form is."""
    factor = bernoulli(2 * alpha)(_X_OF_U)
    return KernelForm(float(alpha), (Product(factor, factor),), ())
