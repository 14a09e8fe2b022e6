"""List the example integrands, and build them by name. See "The gallery" in docs/integration.md.

To add one, write a function from `Parameters` to an `Integrand`, and give it an entry in `INTEGRANDS`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from latticelab.integration import applications, diffusion, genz, paper
from latticelab.integration.integrands import Integrand, Parameters
from latticelab.support import Floats, cached, checked_choice, checked_float, checked_integer, short_repr

MAX_GALLERY_S = 365


class GalleryEntry(NamedTuple):
    """An entry of the gallery: how to display a family of integrands, and how to build one of them."""

    label: str
    formula: str  # in TeX; a long formula may wrap at its line breaks
    build: Callable[[Parameters], Integrand]
    parameters: tuple[str, ...] = ()  # the fields of `Parameters`, other than s, that affect the integrand
    flaws: tuple[str, ...] = ()  # the reasons why it is not smooth: "kink", "jump" or "quantile"


_ASIAN = r"f(x)=e^{-r}\max\left(\frac{1}{s}\sum_{j}S_j-K,0\right)," "\n" r"S_j=S_0e^{(r-\sigma^2/2)j/s+\sigma W_j}"

INTEGRANDS = {
    "bivariate": GalleryEntry("y·eˣʸ/(e−2)", r"f(x,y)=y\,e^{xy}/(e-2)", paper.bivariate),
    "f1": GalleryEntry(
        "f₁, a product of powers",
        r"f_1(x)=\prod_{j}\left[1+\omega_j\left(x_j^{c_1}-\frac{1}{1+c_1}\right)\right]",
        paper.f1,
        ("c1", "decay"),
    ),
    "f2": GalleryEntry(
        "f₂, a product of fractions",
        r"f_2(x)=\prod_{j}\left[1+\frac{\omega_j}{1+\omega_jx_j^{c_2}}\right]",
        paper.f2,
        ("c2", "decay"),
    ),
    "wing": GalleryEntry(
        "An aircraft wing’s mass",
        r"0.036\,y_1^{0.758}y_2^{0.0035}y_3^{0.6}(\cos y_4)^{-0.9}"
        "\n"
        r"\cdot\,y_5^{0.006}y_6^{0.04}y_7^{-0.3}(y_8y_9)^{0.49}"
        r"+y_1y_{10}",
        applications.wing,
    ),
    "diffusion": GalleryEntry(
        "Diffusion in a random medium",
        r"f(x)=\int_0^1u(t)\,dt,"
        "\n"
        r"{-(au')'}=1,\quad u(0)=u(1)=0,"
        "\n"
        r"a(t)=1+\sum_{j}(x_j-\frac{1}{2})\,j^{-2}\sin\pi jt",
        diffusion.diffusion,
    ),
    "asian": GalleryEntry("Asian option, standard path", _ASIAN, applications.asian, flaws=("kink", "quantile")),
    "asian-pca": GalleryEntry(
        "Asian option, principal components", _ASIAN, applications.asian_pca, flaws=("kink", "quantile")
    ),
    "keister": GalleryEntry(
        "Keister’s integral",
        r"f(x)=\pi^{s/2}\cos\sqrt{\sum_{j}\Phi^{-1}(x_j)^2/2}",
        applications.keister,
        flaws=("quantile",),
    ),
    "oscillatory": GalleryEntry(
        "Genz: oscillatory", r"f(x)=\cos\left(2\pi u_1+\sum_{j}a_jx_j\right)", genz.oscillatory, ("decay",)
    ),
    "product-peak": GalleryEntry(
        "Genz: product peak", r"f(x)=\prod_{j}\frac{1}{1+a_j^2(x_j-u_j)^2}", genz.product_peak, ("decay",)
    ),
    "corner-peak": GalleryEntry(
        "Genz: corner peak", r"f(x)=\left(1+\sum_{j}a_jx_j\right)^{-(s+1)}", genz.corner_peak, ("decay",)
    ),
    "gaussian": GalleryEntry(
        "Genz: Gaussian", r"f(x)=\exp\left(-\sum_{j}a_j^2(x_j-u_j)^2\right)", genz.gaussian, ("decay",)
    ),
    "continuous": GalleryEntry(
        "Genz: with kinks", r"f(x)=\exp\left(-\sum_{j}a_j|x_j-u_j|\right)", genz.continuous, ("decay",), ("kink",)
    ),
    "discontinuous": GalleryEntry(
        "Genz: with a jump",
        r"f(x)=[x_1\le u_1]\,[x_2\le u_2]\,\exp\sum_{j}a_jx_j",
        genz.discontinuous,
        ("decay",),
        ("jump",),
    ),
}


@dataclass(frozen=True)
class _GalleryFunction:
    """Wrap the function of a gallery integrand so that it can be pickled.

    The function is a closure, which pickle rejects. The pickle holds the key and the parameters instead, and the
    function is built again when the pickle is loaded.
    """

    key: str
    parameters: Parameters
    function: Callable[[Floats], Floats]

    def __call__(self, points: Floats) -> Floats:
        return self.function(points)

    def __reduce__(self) -> tuple[Any, ...]:
        return _gallery_function, (self.key, self.parameters)


def _gallery_function(key: str, parameters: Parameters) -> Callable[[Floats], Floats]:
    """Rebuild a gallery function when it is unpickled. Pickles refer to this function by name."""
    return from_gallery(key, parameters).function


@cached
def from_gallery(key: str, parameters: Parameters) -> Integrand:
    """Build the integrand `INTEGRANDS[key]`. The caller must have checked the parameters."""
    built = INTEGRANDS[key].build(parameters)
    return replace(built, function=_GalleryFunction(key, parameters, built.function))


def _checked_exponent(name: str, value: float) -> float:
    if not 0 <= (number := checked_float(name, value)) <= 10:
        raise ValueError(f"{name} = {short_repr(value)} is out of range: use a number from 0 to 10.")
    return number


def example_integrand(name: str, s: int, decay: float = 2.0, c1: float = 1.3, c2: float = 1.0) -> Integrand:
    """Return a test integrand from the gallery, together with its integral.

    Parameters
    ----------
    name : str
        The paper's integrands are "bivariate", "f1" and "f2". The applications are "wing", "diffusion", "asian",
        "asian-pca" and "keister". Genz's families are "oscillatory", "product-peak", "corner-peak", "gaussian",
        "continuous" and "discontinuous". docs/integration.md describes them all.
    s : int
        The number of coordinates, up to 365. It is ignored by "bivariate", which has 2, and by "wing", which has 10.
    decay : float, default 2
        In "f1", "f2" and Genz's families, the coefficient of coordinate j is proportional to ω_j = j^(−decay).
    c1, c2 : float, default 1.3 and 1
        The powers in f₁(x) = Π [1 + ω_j·(x_j^c₁ − 1/(1 + c₁))] and f₂(x) = Π [1 + ω_j/(1 + ω_j·x_j^c₂)].

    Returns
    -------
    Integrand
        A function of a (count, s) array, with its dimension in `.s` and its integral in `.exact`. It can be pickled.

    Notes
    -----
    The integral of "diffusion" has no closed form, so its `.exact` is None. Its `.reference` is an `Estimate` for the
    given s, with a standard error.

    "asian", "asian-pca" and "keister" apply the inverse normal distribution function, which is infinite at 0 and 1.
    They need shifted points, such as those of `estimate`.

    With c₁ = 1.3, the second derivatives of f₁ are not square-integrable, so the paper's Theorem 2 does not cover it.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572,
    Section 5.

    A. Genz, "Testing multidimensional integration routines", in Tools, Methods and Languages for Scientific and
    Engineering Computation, 81-94, 1984.

    Examples
    --------
    >>> round(example_integrand("asian", s=12).exact, 8)
    6.15604077
    """
    c1, c2, decay = _checked_exponent("c1", c1), _checked_exponent("c2", c2), _checked_exponent("decay", decay)
    return from_gallery(
        checked_choice("name", name, INTEGRANDS), Parameters(checked_integer("s", s, 1, MAX_GALLERY_S), c1, c2, decay)
    )
