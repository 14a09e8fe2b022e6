"""Present the proof of Theorem 3 at α = 4 (steps 1 to 3), and explain its hypothesis and its rate (steps 4 and 5).

The parts that repeat the proof of Theorem 2 are only summarized.
"""

import numpy as np

from latticelab import Lattice, fibonacci_lattice, korobov_bound, lemmas, middle_bound, worst_case_error
from latticelab.error import fitted_slope
from latticelab.exact import lattice_sizes
from latticelab.spaces import bernoulli
from latticelab.support import cached
from latticelab_dashboard.learn.functions import GRID, exact_error
from latticelab_dashboard.learn.lesson import Mark, Paragraph
from latticelab_dashboard.learn.proofs.proof import build_proof
from latticelab_dashboard.learn.proofs.step import Illustration, Row, Step
from latticelab_dashboard.learn.proofs.theorems import (
    BERNOULLI,
    DUAL_VECTORS,
    LATTICES,
    SETS,
    WEIGHTS,
    coefficient_matrix,
    lab_settings,
    show_square_of_sum,
)
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.palette import GREY, OLIVE, PURPLE, RED, RULE_LOOKS, Look
from latticelab_dashboard.plotting.plots import Axis, Caption, Layer, Plot, Series, unit_axis
from latticelab_dashboard.tabs import statements

RULE, ALPHA = "symmetrized", 4
SYMMETRIZED = RULE_LOOKS[RULE]
SIZES = lattice_sizes("fibonacci", 13, 1000)
SYMMETRIZED_KERNEL = "L is the kernel in one variable, minus 1, and sym[L] is its mean over the reflections of x and y."


def _error(lattice: Lattice, space: str = "sob-odd+alpha") -> float:
    return worst_case_error(lattice, WEIGHTS, RULE, space, ALPHA)


def _bound(lattice: Lattice) -> float:
    return korobov_bound(lattice, WEIGHTS, RULE, alpha=ALPHA)


@cached
def _rows(lattice: Lattice) -> list[Row]:
    """Evaluate each expression in the chain from the squared worst-case error to Theorem 3's bound."""
    return [
        Row("", "squared worst-case error", _error(lattice) ** 2, "as the lab computes it", 1),
        Row("=", "mean over pairs of points", lemmas.mean_over_pairs(lattice, RULE, ALPHA, (1, 3, 4)), "exactly", 1),
        Row("=", "the same mean", lemmas.mean_over_pairs(lattice, RULE, ALPHA, (4,)), "without b₁ and b₃", 1),
        Row("=", "sum over pairs of dual vectors", lemmas.sum_over_duals(lattice, RULE, ALPHA), "all terms", 2),
        Row("≤", "Σ Aᵤ²", middle_bound(lattice, WEIGHTS, RULE, alpha=ALPHA) ** 2, "Theorem 3’s first bound", 3),
        Row("≤", "(Σ Aᵤ)²", _bound(lattice) ** 2, "(Korobov error)⁴", 3),
    ]


def _plot_reflection(lattice: Lattice, looks: dict[int, Look]) -> Plot:
    """Draw the Bernoulli polynomials whose degrees are the keys of `looks`, with dots at a point and its reflection."""
    numerator = round(lattice.n / 6)
    pair = np.array([numerator, lattice.n - numerator]) / lattice.n
    layers: list[Layer] = [
        Series("zero", [0, 1], 0, GREY.line("dotted", 1.5), guide=True),
        Series("mirror", 0.5, [-1.1, 1.1], GREY.line("dotted", 1.5), guide=True),
    ]
    for degree, look in looks.items():
        values, name = lemmas.evaluate_polynomial(bernoulli(degree), GRID), wording.with_subscript("b", degree)
        size = np.abs(values).max()
        layers += [
            Series(name, GRID, values / size, look.line(width=3), name),
            Series(f"{name} pair", pair, lemmas.evaluate_polynomial(bernoulli(degree), pair) / size, look.dots(13)),
        ]
    note = (
        "Bernoulli polynomials, each divided by its largest absolute value. "
        f"The dots mark the point x = {numerator}/{lattice.n} and its reflection 1 − x."
    )
    return Plot(unit_axis("x"), Axis("value, scaled", span=(-1.1, 1.1)), layers, caption=Caption(note))


def _show_odd_polynomials(lattice: Lattice) -> Illustration:
    observation: Paragraph = [
        "At a point and its reflection, ",
        Mark("b₁", PURPLE.colour),
        " has opposite values, and so does ",
        Mark("b₃", OLIVE.colour),
        ". The two values of ",
        Mark("b₄", SYMMETRIZED.colour),
        " are equal.",
    ]
    plot = _plot_reflection(lattice, {1: PURPLE, 3: OLIVE, 4: SYMMETRIZED})
    return Illustration(observation, plot, _rows(lattice))


REFLECTION = Step(
    label="Reflection",
    claim="Symmetrization removes the Bernoulli polynomials of odd degree from the kernel.",
    formula=[r"\mathrm{sym}[L](x,y)=b_4(x)b_4(y)", r"-\frac{\tilde b_8(x-y)+\tilde b_8(x+y)}2"],
    notation=f"{SYMMETRIZED_KERNEL} {BERNOULLI} A tilde marks its periodic extension. {SETS}",
    idea="The symmetrized rule uses each coordinate x together with its reflection 1 − x. A Bernoulli polynomial of "
    "odd degree has opposite values at these two points, so it cancels.",
    derivation=[
        (
            "As in step 1 of Theorem 2, the squared error is a mean over pairs of points. Averaging over the "
            "reflections replaces L by sym[L].",
            r"(e^{\mathrm{wor}})^2=\frac1{N^2}\sum_{x,y\in P}\,\sum_u\gamma_u",
            r"\times\prod_{j\in u}\mathrm{sym}[L](x_j,y_j)",
        ),
        (
            "The kernel of the space odd + α contains b₁, b₃ and b₄, but not b₂.",
            r"L(x,y)=\sum_{n=1,3,4}b_n(x)b_n(y)-\tilde b_8(x-y)",
        ),
        (
            "Reflection changes the sign of b₁ and b₃, so their mean is 0. It leaves b₄ unchanged.",
            r"b_n(1-x)=({-1})^n\,b_n(x)",
        ),
        (
            "The last term is even and periodic. So reflecting one variable turns the difference of x and y into "
            "their sum, and reflecting both changes nothing.",
            r"\tilde b_8(x-(1-y))=\tilde b_8(x+y)",
        ),
    ],
    illustrate=_show_odd_polynomials,
)


def _show_coefficients(lattice: Lattice) -> Illustration:
    note = "The coefficients c^sym(k, ℓ), each multiplied by (kℓ)⁴."
    observation = ["The scaled coefficients are 6 on the diagonal, and 4 elsewhere. They do not depend on the lattice."]
    plot = coefficient_matrix(RULE, ALPHA, "c^sym·(kℓ)⁴", note)
    return Illustration(observation, plot, _rows(lattice))


COSINE_SERIES = Step(
    label="A cosine series",
    claim="The symmetrized kernel is a double cosine series, whose coefficients c^sym decay like (kℓ)⁻⁴.",
    formula=[
        r"\mathrm{sym}[L](x,y)=\frac1{(2\pi)^8}",
        r"\times\sum_{k,\ell\ge1}c^{\mathrm{sym}}(k,\ell)\cos(2\pi kx)\cos(2\pi\ell y)",
    ],
    notation=f"{SYMMETRIZED_KERNEL} {BERNOULLI} A tilde marks its periodic extension.",
    idea="Step 1 left only b₄ and b₈, whose Fourier series are known. Unlike the tent transformation, symmetrization "
    "creates no kinks in these terms, so their coefficients keep their fast decay.",
    derivation=[
        (
            "Recall the Fourier series of the two Bernoulli polynomials.",
            r"\tilde b_n(x)=-2\sum_{k\ge1}\frac{\cos(2\pi kx)}{(2\pi k)^n}",
            r"\text{for }n=4\text{ and }n=8",
        ),
        (
            "Multiply two copies of the series of b₄. This gives a term for every pair of frequencies.",
            r"b_4(x)b_4(y)",
            r"=\frac4{(2\pi)^8}\sum_{k,\ell\ge1}\frac{\cos(2\pi kx)\cos(2\pi\ell y)}{k^4\ell^4}",
        ),
        (
            "In the terms with b₈, the addition formula for the cosine makes the sines cancel. Only equal "
            "frequencies remain.",
            r"-\frac{\tilde b_8(x-y)+\tilde b_8(x+y)}2",
            r"=\frac2{(2\pi)^8}\sum_{k\ge1}\frac{\cos(2\pi kx)\cos(2\pi ky)}{k^8}",
        ),
        (
            "Add the two series.",
            r"k^4\ell^4\,c^{\mathrm{sym}}(k,\ell)=\begin{cases}6&\ \ k=\ell\\4&\ \ k\ne\ell\end{cases}",
        ),
    ],
    illustrate=_show_coefficients,
)


KOROBOV_BOUND: Step[Lattice] = Step(
    label="The Korobov bound",
    claim="The worst-case error is at most the square of the Korobov error. This proves Theorem 3. ∎",
    formula=[r"e^{\mathrm{wor}}\le e_{\mathrm{kor}}^2"],
    notation="The Korobov error e_{kor} is the worst-case error of the plain rule in the "
    f"Korobov space with smoothness 2, which is half of α, and the weights √γ″ᵤ defined below. {SETS} {DUAL_VECTORS}",
    idea="As for Theorem 2, we write the squared error as a double sum over the dual lattice. Bounding the "
    "coefficients c^sym of the symmetrized kernel then turns the double sum into the square of a single sum.",
    derivation=[
        (
            "Insert the cosine series of step 2 into the mean over pairs of points. By Lemma 4, only the frequencies "
            "in the dual lattice contribute.",
            r"(e^{\mathrm{wor}})^2=\sum_u\frac{\gamma_u}{(4(2\pi)^8)^{|u|}}",
            r"\times\sum_{k,\ell\in P^{\perp,u}}\,\prod_{j\in u}c^{\mathrm{sym}}(|k_j|,|\ell_j|)",
        ),
        (
            "Bound each coefficient, and collect the constants in the modified weights.",
            r"0\le c^{\mathrm{sym}}(k,\ell)\le\frac6{k^4\ell^4},",
            r"\gamma''_u=\gamma_u\left(\frac3{2^9\pi^8}\right)^{|u|}",
        ),
        (
            "Each double sum becomes the square of a single sum Aᵤ.",
            r"(e^{\mathrm{wor}})^2\le\sum_uA_u^2,",
            r"A_u=\sqrt{\gamma''_u}\sum_{k\in P^{\perp,u}}\,\prod_{j\in u}\frac1{k_j^4}",
        ),
        (
            "The sum of the squares is at most the square of the sum. The sum of the Aᵤ is the squared Korobov error.",
            r"\sum_uA_u^2\le\bigg(\sum_uA_u\bigg)^2=e_{\mathrm{kor}}^4",
        ),
    ],
    illustrate=lambda lattice: show_square_of_sum(lattice, RULE, ALPHA, _rows(lattice)),
)


def _rows_of_b2(lattice: Lattice) -> list[Row]:
    return [
        Row("", "1/(12N²)", 1 / (12 * lattice.n**2), "", 4),
        Row("=", "the rule’s error on b₂(x₁)", exact_error(bernoulli(2), RULE, lattice.n), "from the points", 4),
        Row("≤", "worst-case error in the whole Sobolev space", _error(lattice, "sob"), "", 5),
    ]


def _show_b2(lattice: Lattice) -> Illustration:
    observation: Paragraph = [
        "Both polynomials are symmetric about ½. The slope of ",
        Mark("b₄", SYMMETRIZED.colour),
        " is the same at 0 and 1, but the slope of ",
        Mark("b₂", RED.colour),
        " is not.",
    ]
    plot = _plot_reflection(lattice, {2: RED, 4: SYMMETRIZED})
    return Illustration(observation, plot, _rows_of_b2(lattice))


ERROR_ON_B2 = Step(
    label="Why exclude b₂?",
    claim="On the polynomial b₂, the error of the symmetrized rule decays only like N⁻².",
    formula=[r"Q(b_2)-\int_0^1b_2=\frac1{12N^2}"],
    notation=f"{BERNOULLI} Q(b₂) is the symmetrized rule’s result for b₂(x₁). We assume that z₁ is coprime to N.",
    idea="This example shows why Theorem 3 does not cover the whole Sobolev space. Symmetrization does not change b₂, "
    "and the periodic extension of b₂ has a kink, so its Fourier coefficients decay slowly.",
    derivation=[
        (
            "The polynomial b₂ is symmetric about ½. So the symmetrized rule gives the same result as the plain rule.",
            r"Q(b_2)=\frac1N\sum_{n=0}^{N-1}b_2(n/N)",
        ),
        (
            "The Fourier series of b₂ has no constant term, so its integral is 0.",
            r"b_2(x)=\sum_{k\ge1}\frac{2\cos(2\pi kx)}{(2\pi k)^2}",
        ),
        (
            "By Lemma 4, only the frequencies that are multiples of N contribute to the mean.",
            r"Q(b_2)=\sum_{m\ge1}\frac2{(2\pi mN)^2}=\frac1{12N^2}",
        ),
    ],
    illustrate=_show_b2,
)


@cached
def _errors_and_bound() -> list[Layer]:
    lattices = [fibonacci_lattice(n) for n in SIZES]
    curves = [
        ("whole Sobolev space", "whole Sobolev space", [_error(each, "sob") for each in lattices], RED),
        ("the theorem’s space", "space odd + α", [_error(each) for each in lattices], SYMMETRIZED),
        ("its bound", "Theorem 3’s bound", [_bound(each) for each in lattices], PURPLE.line("dashed")),
    ]
    return [
        Series(name, SIZES, values, look, label, called=name, slope=wording.slope(fitted_slope(SIZES, values)))
        for name, label, values, look in curves
    ]


def _show_rates(lattice: Lattice) -> Illustration:
    observation: Paragraph = [
        "The same points give a rate near N⁻² in the ",
        Mark("whole Sobolev space", RED.colour),
        ", and a rate near N⁻⁴ in the ",
        Mark("space odd + α", SYMMETRIZED.colour),
        ".",
    ]
    caption = Caption("The worst-case error of the symmetrized rule at α = 4, for Fibonacci lattices.")
    plot = Plot(Axis("points N", log=True), Axis("worst-case error", log=True), _errors_and_bound(), caption=caption)
    rows = [*_rows_of_b2(lattice), Row("", "worst-case error in the space odd + α", _error(lattice), "", 5)]
    return Illustration(observation, plot, rows)


RATES = Step(
    label="Corollary 2",
    claim="For prime N, the component-by-component (CBC) construction achieves a rate arbitrarily close to N⁻⁴ "
    "(Corollary 2). In the whole Sobolev space, the rate is at best N⁻².",
    formula=[
        r"e^{\mathrm{wor}}\le\left(\frac{C_\lambda}{N-1}\right)^{1/\lambda}",
        r"\text{for all }\frac14<\lambda\le1",
    ],
    notation=f"{SETS} The modified weights γ″ᵤ are those of step 3. {BERNOULLI}",
    idea="In the space odd + α, we argue as for Corollary 1: the component that CBC chooses is at least as good as "
    "the average over all choices. The whole Sobolev space also contains b₂, on which the error decays slowly for "
    "every generating vector.",
    derivation=[
        (
            "Average the λ-th power of the squared Korobov error over each component of z, as in step 13 of Theorem "
            "2. The terms of this squared error now decay like k⁻⁴. Their λ-th powers have a finite sum if λ exceeds "
            "¼, and the Riemann zeta function ζ gives its value.",
            r"C_\lambda=\sum_u(\gamma''_u)^{\lambda/2}\,(2\zeta(4\lambda))^{|u|}",
        ),
        (
            "Now take the whole Sobolev space, with weights 1. The function b₂(x₁) has norm 1, because its second "
            "derivative is 1, and it and its other derivatives have mean 0.",
            r"{\Vert b_2\Vert}_{\mathrm{sob}}=1",
        ),
        (
            "The worst-case error in the whole space is at least the error on this function, which step 4 computed.",
            r"e^{\mathrm{wor}}_{\mathrm{sob}}\ge\frac1{12N^2}",
        ),
    ],
    illustrate=_show_rates,
)

PROOF = build_proof(
    key="proof-theorem-3",
    label="Theorem 3",
    question="Why does symmetrization reach a higher rate?",
    goal="Let P be a lattice with N points and generating vector z. We bound the worst-case error e^wor of the "
    "symmetrized rule in the Sobolev space odd + α, for α = 4. In one variable, this space contains the Sobolev "
    "functions whose slopes at 0 and 1 agree. The examples have two dimensions, and all their weights are 1.",
    statement=statements.THEOREM_3,
    steps=[REFLECTION, COSINE_SERIES, KOROBOV_BOUND, ERROR_ON_B2, RATES],
    examples=LATTICES,
    example_control="Example N",
    lab=lambda lattice: {"view": "others", "check": "theorem-3", "rule": RULE, "alpha": ALPHA} | lab_settings(lattice),
)
