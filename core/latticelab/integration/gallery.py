"""The integrands on offer. A new one is a function from `Parameters` to an `Integrand`, and an entry here."""

from collections.abc import Callable
from typing import NamedTuple

from latticelab.integration import applications, genz, paper_integrands
from latticelab.integration.integrands import Integrand, Parameters
from latticelab.support import cached, finite, one_of, shown, whole

MAX_GALLERY_S = 365


class Family(NamedTuple):
    label: str
    formula: str  # TeX
    build: Callable[[Parameters], Integrand]
    parameters: tuple[str, ...] = ()
    flaws: tuple[str, ...] = ()  # what keeps it from being smooth: "kink", "jump" or "quantile"


_ASIAN = r"f(x)=e^{-r}\max\left(\frac{1}{s}\sum_{j}S_j-K,0\right),\quad S_j=S_0e^{(r-\sigma^2/2)j/s+\sigma W_j}"

INTEGRANDS = {
    "bivariate": Family("y·eˣʸ/(e−2)", r"f(x,y)=y\,e^{xy}/(e-2)", paper_integrands.bivariate),
    "f1": Family(
        "f₁, a product of powers",
        r"f_1(x)=\prod_{j}\left[1+\omega_j\left(x_j^{c_1}-\frac{1}{1+c_1}\right)\right]",
        paper_integrands.f1,
        ("c1", "decay"),
    ),
    "f2": Family(
        "f₂, a product of fractions",
        r"f_2(x)=\prod_{j}\left[1+\frac{\omega_j}{1+\omega_jx_j^{c_2}}\right]",
        paper_integrands.f2,
        ("c2", "decay"),
    ),
    "wing": Family(
        "An aircraft wing’s mass",
        r"0.036\,y_1^{0.758}y_2^{0.0035}y_3^{0.6}(\cos y_4)^{-0.9}y_5^{0.006}y_6^{0.04}y_7^{-0.3}(y_8y_9)^{0.49}"
        r"+y_1y_{10}",
        applications.wing,
    ),
    "asian": Family("Asian option, standard path", _ASIAN, applications.asian, flaws=("kink", "quantile")),
    "asian-pca": Family(
        "Asian option, principal components", _ASIAN, applications.asian_pca, flaws=("kink", "quantile")
    ),
    "keister": Family(
        "Keister’s integral",
        r"f(x)=\pi^{s/2}\cos\sqrt{\sum_{j}\Phi^{-1}(x_j)^2/2}",
        applications.keister,
        flaws=("quantile",),
    ),
    "oscillatory": Family(
        "Genz: oscillatory", r"f(x)=\cos\left(2\pi u_1+\sum_{j}a_jx_j\right)", genz.oscillatory, ("decay",)
    ),
    "product-peak": Family(
        "Genz: product peak", r"f(x)=\prod_{j}\frac{1}{1+a_j^2(x_j-u_j)^2}", genz.product_peak, ("decay",)
    ),
    "corner-peak": Family(
        "Genz: corner peak", r"f(x)=\left(1+\sum_{j}a_jx_j\right)^{-(s+1)}", genz.corner_peak, ("decay",)
    ),
    "gaussian": Family("Genz: Gaussian", r"f(x)=\exp\left(-\sum_{j}a_j^2(x_j-u_j)^2\right)", genz.gaussian, ("decay",)),
    "continuous": Family(
        "Genz: with kinks", r"f(x)=\exp\left(-\sum_{j}a_j|x_j-u_j|\right)", genz.continuous, ("decay",), ("kink",)
    ),
    "discontinuous": Family(
        "Genz: with a jump",
        r"f(x)=[x_1\le u_1]\,[x_2\le u_2]\,\exp\sum_{j}a_jx_j",
        genz.discontinuous,
        ("decay",),
        ("jump",),
    ),
}


@cached
def from_gallery(key: str, parameters: Parameters) -> Integrand:
    return INTEGRANDS[key].build(parameters)


def _exponent(name: str, value: float) -> float:
    if not 0 <= (number := finite(name, value)) <= 10:
        raise ValueError(f"{name} = {shown(value)} is out of range: use a number from 0 to 10.")
    return number


def example_integrand(name: str, s: int, decay: float = 2.0, c1: float = 1.3, c2: float = 1.0) -> Integrand:
    """A function of a (count, s) array from the gallery, with its integral in `.exact` and its dimension in `.s`.

    "bivariate" and "wing" have 2 and 10 coordinates whatever s is. In the paper's "f1" and "f2", with the powers
    `c1` and `c2`, and in Genz's families, coordinate j has a strength in proportion to j^−decay.

    >>> round(example_integrand("asian", s=12).exact, 8)
    6.15604077
    """
    c1, c2, decay = _exponent("c1", c1), _exponent("c2", c2), _exponent("decay", decay)
    return from_gallery(one_of("name", name, INTEGRANDS), Parameters(whole("s", s, 1, MAX_GALLERY_S), c1, c2, decay))
