"""The words of the experiments on Lemma 2."""

from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.plots import Caption
from latticelab_dashboard.settings.snapshot import Settings


def _is_misprinted(settings: Settings) -> bool:
    """At q = 0 the matrix is its own transpose."""
    return settings.printed and settings.split_q > 0


def parts(q: int) -> Caption:
    note = f"f is a sum of odd Bernoulli polynomials. Taking out {q + 1} half-period cosine{'s' * (q > 0)} "
    note += "is meant to leave g₁ periodic."
    return Caption(note, r"f=\sum_{k\le q}a_kb_{2k+1}=g_1+g_2")


def extensions(mark: str, jump_of_f: float, jump_of_g1: float, q: int) -> Caption:
    note = f"Two copies side by side. At the seam, f{mark} jumps by {wording.number(jump_of_f)} and g₁{mark} by "
    note += f"{wording.number(jump_of_g1)}. The lemma removes the jumps up to derivative τ = {2 * q + 1}."
    return Caption(note, r"f^{(\tau)}(x\ \mathrm{mod}\ 1),\qquad g_1^{(\tau)}(x\ \mathrm{mod}\ 1)")


def jumps(settings: Settings, largest: float, hides_zeros: bool) -> Caption:
    note = "f jumps in its even derivatives, while every jump of g₁ is 0."
    if _is_misprinted(settings):
        note = "The system as printed, Vc = a, leaves jumps. The lemma stands: its proof goes through with Vᵀc = a."
    elif settings.floats:
        note = f"Rounding in float64 leaves jumps of up to {wording.number(largest)}. "
        note += "The check passes if half of the digits survive."
    return Caption(
        note + " Zeros are left out." * hides_zeros, r"g_1^{(\tau)}(1)-g_1^{(\tau)}(0)=0\quad\text{for }\tau\le2q+1"
    )


def fourier(settings: Settings) -> Caption:
    q = settings.split_q
    note = "Jumps make Fourier coefficients fall slowly. "
    note += f"With none left up to derivative {2 * q + 1}, those of g₁ reach a slope of −{2 * q + 3} or steeper."
    if _is_misprinted(settings) or settings.floats:
        cause = "the system as printed" if _is_misprinted(settings) else "rounding"
        note += f" Here {cause} may leave a jump, which takes over far out."
    return Caption(note, r"\hat g_1(h)=\int g_1(x)\,e^{-2\pi ihx}dx")


def matrix(condition: float, printed: bool) -> Caption:
    note = "The part g₂ is −½ Σ cₖ cos(π(2k + 1)x), and the cₖ solve a system with this Vandermonde matrix. "
    note += f"Its condition number is {wording.number(condition)}"
    note += ", past what float64 can resolve." if condition > 2**53 else "; raise q and watch it pass 10¹⁶."
    return Caption(note, r"V_{kl}=(-\pi^2(2k+1)^2)^l,\qquad " + ("Vc=a" if printed else "V^Tc=a"))
