"""Numbers and names as a reader wants to see them."""

from collections.abc import Sequence

from latticelab_dashboard.model.settings import SPACE_NAMES

_SUPERSCRIPTS = str.maketrans("0123456789-.", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻·")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# TeX, for both the Coefficients and the Lemmas tab.
COEFFICIENT_INTEGRALS = {
    "tent": r"4\pi^4\iint(K(\phi(x),\phi(y))-1)\cos(2\pi kx)\cos(2\pi\ell y)\,dx\,dy",
    "symmetrized": r"4(2\pi)^{2\alpha}\iint(\mathrm{sym}[K]-1)\cos(2\pi kx)\cos(2\pi\ell y)\,dx\,dy",
}


def space(name: str) -> str:
    """For a label, such as "Sobolev"."""
    return SPACE_NAMES[name]


def the_space(name: str) -> str:
    """For a sentence, such as "the Sobolev space"."""
    return f"the {'cosine' if name == 'cos' else space(name)} space"


def raised(exponent: float) -> str:
    return f"{exponent:g}".translate(_SUPERSCRIPTS)


def indexed(letter: str, index: int) -> str:
    return letter + str(index).translate(_SUBSCRIPTS)


def number(value: float, digits: int = 3) -> str:
    if value == 0 or 1e-2 <= abs(value) < 10**digits:
        return f"{value + 0.0:.{digits}g}".replace("-", "−")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    return f"{mantissa.replace('-', '−')}×10{raised(int(exponent))}"


def count(value: int) -> str:
    return f"{value:,}" if value < 10**12 else "about " + number(value, 4)


def slope(value: float | None) -> str:
    return "no fit" if value is None else f"slope {value:.2f}".replace("-", "−")


def vector(components: Sequence[int], limit: int = 100) -> str:
    return (
        "(" + ", ".join(map(str, components[:limit])).replace("-", "−") + (", …)" if len(components) > limit else ")")
    )


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.0f} h"
