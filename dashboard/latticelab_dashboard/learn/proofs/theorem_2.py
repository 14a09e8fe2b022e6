"""Present the proof of Theorem 2 (steps 1 to 11) and of Corollary 1 (steps 12 and 13).

The derivations hold for any weights. The examples have two dimensions, and all their weights are 1. Steps 3 to 6 are in
lemma_3.py.

The proof writes the squared error as a sum over pairs of dual vectors k and ℓ. The term T(k, ℓ) of a pair is a product
of Fourier coefficients of the tent-transformed kernel.
"""

import numpy as np

from latticelab import Lattice, cbc, corollary_bound, korobov_bound, lemmas, middle_bound, worst_case_error
from latticelab.error import TENT_CONSTANT, fourier_coefficients, partial_series
from latticelab.exact import lattice_sizes, prime_at_most
from latticelab.spaces import centred_kernel
from latticelab.support import Floats, Ints, cached
from latticelab_dashboard.learn.lesson import Mark, Paragraph
from latticelab_dashboard.learn.proofs import lemma_3
from latticelab_dashboard.learn.proofs.proof import build_proof
from latticelab_dashboard.learn.proofs.step import Illustration, Row, Step
from latticelab_dashboard.learn.proofs.theorems import (
    BERNOULLI,
    DUAL_VECTORS,
    LATTICES,
    SETS,
    WEIGHTS,
    lab_settings,
    show_square_of_sum,
)
from latticelab_dashboard.plotting.palette import GREY, OLIVE, PURPLE, RED, RING, RULE_LOOKS, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Axis, Caption, Cells, Image, Layer, Plot, Scale, Series, unit_axis
from latticelab_dashboard.plotting.wording import number, vector
from latticelab_dashboard.tabs import statements

TENT = RULE_LOOKS["tent"]
SLICE_NEAR = 0.3  # step 2 fixes y at the lattice's nearest coordinate to this value
RADII = (0.5, 1, 2, 4, 8, 16)  # of the partial sums in step 8, in units of N
SHOWN_DUALS = 6  # the rows and columns of the matrix in steps 9 and 10
LAMBDA = 0.6  # the exponent in step 13
PRIMES = lattice_sizes("primes", 13, 4096)

DUAL_SUM = (
    r"(e^{\mathrm{wor}})^2=\sum_u\frac{\gamma_u}{(4\pi^4)^{|u|}}",
    r"\times\sum_{k,\ell\in P^{\perp,u}}\,\prod_{j\in u}c^\phi(|k_j|,|\ell_j|)",
)
SINGLE_SUM = r"A_u=\sqrt{\gamma'_u}\sum_{k\in P^{\perp,u}}\,\prod_{j\in u}\frac1{k_j^2}"
TERM_OF_VECTOR = r"r(k)=\sqrt{\gamma'_u}\,\prod_{j\in u}\frac1{k_j^2}"
DUAL_SUM_NOTATION = f"{lemma_3.COEFFICIENTS} {SETS} {DUAL_VECTORS}"
KOROBOV_ERROR = (
    "The Korobov error e_{kor} is the worst-case error of the plain rule in the Korobov space with smoothness 1 and "
    "the weights √γ′ᵤ, where γ′ᵤ are the modified weights of step 10."
)


@cached
def _rows(lattice: Lattice) -> list[Row]:
    """Evaluate each expression in the chain from the squared worst-case error to Theorem 2's bound."""
    return [
        Row("", "squared worst-case error", worst_case_error(lattice, WEIGHTS) ** 2, "as the lab computes it", 1),
        Row("=", "mean over pairs of points", lemmas.mean_over_pairs(lattice, "tent", 2, (1, 2)), "exactly", 1),
        Row("=", "the same mean", lemmas.mean_of_series(lattice, "tent", 2), "from the cosine series", 2),
        Row("=", "sum over pairs of dual vectors", lemmas.sum_over_duals(lattice, "tent", 2), "all terms", 7),
        Row("≤", "Σ Aᵤ²", middle_bound(lattice, WEIGHTS) ** 2, "Theorem 2’s first bound", 10),
        Row("≤", "(Σ Aᵤ)²", korobov_bound(lattice, WEIGHTS) ** 2, "(Korobov error)⁴", 11),
    ]


def _show_pairs_of_points(lattice: Lattice) -> Illustration:
    first, second = (centred_kernel(x[:, None], x, "sob", 2, "tent") for x in lattice.points().T)
    values = first + second + first * second
    span = (-0.5, lattice.n - 0.5)
    across, up = (Axis(f"number of the point {name}", span=span, whole=True) for name in "xy")
    observation = [
        f"The terms are as large as {number(np.abs(values).max(), 2)}, but their mean is only "
        f"{number(values.mean(), 2)}. The following steps explain why positive and negative terms cancel so well."
    ]
    note = (
        f"The kernel minus 1, for each pair of the {lattice.n} tent-transformed points with z = {vector(lattice.z)}. "
        "The mean of all cells is the squared worst-case error."
    )
    image = Image("pairs", values, span, Scale.around_zero("K − 1", values))
    plot = Plot(across, up, [image], square=True, caption=Caption(note))
    return Illustration(observation, plot, _rows(lattice))


PAIRS_OF_POINTS = Step(
    label="Pairs of points",
    claim="The squared worst-case error is a mean over all pairs of lattice points.",
    formula=[
        r"(e^{\mathrm{wor}})^2=\frac1{N^2}\sum_{x,y\in P}\,\sum_u\gamma_u",
        r"\times\prod_{j\in u}L(\phi(x_j),\phi(y_j))",
    ],
    notation=f"{SETS} L is the kernel in one variable, minus 1. {BERNOULLI}",
    idea="In a reproducing kernel Hilbert space, the worst-case error can be computed from the kernel K alone. "
    "We insert the kernel of the Sobolev space into that formula.",
    derivation=[
        (
            "The following formula holds for every reproducing kernel K.",
            r"(e^{\mathrm{wor}})^2=\int\int K(x,y)\,dx\,dy",
            r"-\frac2N\sum_{x\in P}\int K(\phi(x),y)\,dy",
            r"+\frac1{N^2}\sum_{x,y\in P}K(\phi(x),\phi(y))",
        ),
        (
            "The kernel of the Sobolev space has one product for each set u of coordinates.",
            r"K(x,y)=1+\sum_u\gamma_u\prod_{j\in u}L(x_j,y_j),",
            *lemma_3.KERNEL,
        ),
        (
            "L has mean 0 in each variable, so both integrals of K equal 1. Inserting K now gives the claim.",
            r"(e^{\mathrm{wor}})^2=\frac1{N^2}\sum_{x,y\in P}K(\phi(x),\phi(y))-1",
        ),
    ],
    illustrate=_show_pairs_of_points,
)


def _show_cosine_series(lattice: Lattice) -> Illustration:
    numerator = round(SLICE_NEAR * lattice.n)
    x, y = np.arange(201) / 200, numerator / lattice.n
    kernel = centred_kernel(x, y, "sob", 2, "tent")
    layers = [Series("kernel", x, kernel, GREY.line(width=7), "tent-transformed L", called="the folded L")]
    for size, look in ((2, OLIVE.line("dashed")), (15, PURPLE.line())):
        values = partial_series("tent", 2, fourier_coefficients("tent", 2, size), x, y)
        layers.append(Series(f"series {size}", x, values, look, f"k, ℓ ≤ {size}"))
    observation: Paragraph = [
        "The ",
        Mark("tent-transformed kernel", GREY.colour),
        " is continuous, but it has kinks. The ",
        Mark("partial sum", PURPLE.colour),
        " with frequencies up to 15 is already close to it.",
    ]
    note = (
        f"The tent-transformed L as a function of x at y = {numerator}/{lattice.n}, and two partial sums of its series."
    )
    plot = Plot(unit_axis("x"), Axis("L(φ(x), φ(y))"), layers, caption=Caption(note))
    return Illustration(observation, plot, _rows(lattice))


COSINE_SERIES = Step(
    label="A cosine series",
    claim="After the tent transformation, the kernel is a double cosine series.",
    formula=[
        r"L(\phi(x),\phi(y))",
        r"=\frac1{\pi^4}\sum_{k,\ell\ge1}c^\phi(k,\ell)\cos(2\pi kx)\cos(2\pi\ell y)",
    ],
    notation="L is the kernel in one variable, minus 1. This formula defines the Fourier coefficients c^φ(k, ℓ).",
    idea="We want a Fourier series, because the mean of a Fourier mode over a lattice is known exactly. Steps 3 to 6 "
    "compute the coefficients of this series.",
    derivation=[
        (
            "The tent transformation is symmetric about ½. So the Fourier series contains no sines, in x or in y.",
            r"\phi(x)=1-|2x-1|=\phi(1-x)",
        ),
        (
            "The tent transformation preserves integrals, and L has mean 0. So the series has no terms with "
            "frequency 0.",
            r"\int_0^1L(\phi(x),y)\,dx=\int_0^1L(x,y)\,dx=0",
        ),
        (
            "The remaining coefficients are the usual Fourier integrals.",
            r"c^\phi(k,\ell)=4\pi^4\int_0^1\int_0^1L(\phi(x),\phi(y))",
            r"\times\cos(2\pi kx)\cos(2\pi\ell y)\,dx\,dy",
        ),
    ],
    illustrate=_show_cosine_series,
)


def _show_dual_lattice(lattice: Lattice) -> Illustration:
    radius = 14
    k = np.indices((2 * radius + 1,) * 2).reshape(2, -1).T - radius
    k = k[k.any(axis=1)]
    is_dual = np.cos(2 * np.pi * k @ lattice.points().T).mean(axis=1) > 0.5
    others, duals = k[~is_dual].T, k[is_dual].T
    layers = [
        Series("others", others[0], others[1], GREY.dots(2.5), "mean 0", called="the wave’s mean is 0"),
        Series(
            "duals", duals[0], duals[1], RED.dots(11), "mean 1: dual lattice", called="its mean is 1: the dual lattice"
        ),
    ]
    observation: Paragraph = [
        "Only the frequencies in the ",
        Mark("dual lattice", RED.colour),
        f" contribute to the error. They make up about one in {lattice.n} of all frequencies.",
    ]
    note = f"Each dot is a frequency k. Its colour shows the mean of that Fourier mode over the {lattice.n} points."
    across, up = (Axis(name, span=(-radius - 1, radius + 1), whole=True) for name in ("k₁", "k₂"))
    plot = Plot(across, up, layers, square=True, caption=Caption(note))
    return Illustration(observation, plot, _rows(lattice))


DUAL_LATTICE = Step(
    label="The dual lattice",
    claim="The squared worst-case error is a sum over pairs of vectors k and ℓ in the dual lattice.",
    formula=DUAL_SUM,
    notation=DUAL_SUM_NOTATION,
    idea="The mean of a Fourier mode over the lattice is 1 if its frequency is in the dual lattice, and 0 otherwise "
    "(Lemma 4). So averaging the cosine series removes all other frequencies.",
    derivation=[
        (
            "The dual lattice consists of the integer vectors k for which N divides k·z.",
            r"P^\perp=\{k\in\mathbb{Z}^s:k\cdot z\equiv0\ (\mathrm{mod}\ N)\}",
        ),
        (
            "The mean of a Fourier mode over the lattice is a geometric sum, whose ratio we call w.",
            r"\frac1N\sum_{x\in P}e^{2\pi ik\cdot x}=\frac1N\sum_{n=0}^{N-1}w^n,",
            r"w=e^{2\pi ik\cdot z/N}",
        ),
        (
            "If k is in the dual lattice, then w is 1, and so is the mean. Otherwise the sum is 0, because the N-th "
            "power of w is 1. This proves Lemma 4.",
            r"\sum_{n=0}^{N-1}w^n=\frac{w^N-1}{w-1}=0",
        ),
        (
            "The squared error is a mean of the kernel over pairs of points (step 1). Replace the kernel by its "
            "cosine series (step 2), and write each cosine as two Fourier modes. This gives a factor ¼ for each "
            "coordinate in u, and frequencies of both signs.",
            r"\cos(2\pi k_jx_j)=\frac{e^{2\pi ik_jx_j}+e^{-2\pi ik_jx_j}}2",
        ),
        (
            "The mean over pairs of points is a product of two means. By Lemma 4, it is 1 if both k and ℓ are in the "
            "dual lattice, and 0 otherwise.",
            r"\frac1{N^2}\sum_{x,y\in P}e^{2\pi ik\cdot x}\,e^{2\pi i\ell\cdot y}",
            r"=\frac1N\sum_{x\in P}e^{2\pi ik\cdot x}\times\frac1N\sum_{y\in P}e^{2\pi i\ell\cdot y}",
        ),
    ],
    illustrate=_show_dual_lattice,
)


def _show_partial_sums(lattice: Lattice) -> Illustration:
    radii, rows = [int(factor * lattice.n) for factor in RADII], _rows(lattice)
    sums, limit = [lemmas.sum_over_duals(lattice, "tent", 2, radius) for radius in radii], rows[0].value
    layers = [
        Series("limit", [radii[0], radii[-1]], limit, TENT.line("dashed"), "squared worst-case error", called="e²"),
        Series("sums", radii, sums, PURPLE, "the terms with all |kⱼ|, |ℓⱼ| ≤ R"),
    ]
    observation: Paragraph = [
        "As more dual vectors are included, the ",
        Mark("partial sums", PURPLE.colour),
        " increase towards the ",
        Mark("squared worst-case error", TENT.colour),
        ".",
    ]
    caption = Caption(
        "The sum over the dual vectors whose components are at most R in absolute value. "
        f"At R = 16N it has reached {100 * sums[-1] / limit:.1f}% of its limit."
    )
    up = Axis("partial sum", span=(0, 1.08 * limit), column="sum so far")
    plot = Plot(Axis("radius R", log=True), up, layers, caption=caption)
    return Illustration(observation, plot, [*rows, Row("", "partial sum at R = 16N", sums[-1], "term by term", 8)])


NON_NEGATIVE_TERMS = Step(
    label="No cancellation",
    claim="Every term of the sum over the dual lattice is non-negative.",
    formula=[r"\prod_{j\in u}c^\phi(|k_j|,|\ell_j|)\ge0"],
    notation=DUAL_SUM_NOTATION,
    idea="The mean over pairs of points had terms of both signs, but this sum has no cancellation. So we may bound it "
    "by replacing each coefficient with a larger number.",
    derivation=[
        ("By step 7, the squared worst-case error is the following sum of products of coefficients.", *DUAL_SUM),
        (
            "By Lemma 3 (step 6), a coefficient is 0 if its two frequencies have different parities, and positive if "
            "both are even. If both are odd, the following bound shows that the coefficient is positive too.",
            r"k^2\ell^2\,c^\phi(k,\ell)\ge\frac{52}3-\frac{32}{\pi^2}>0",
            r"\text{for odd }k\text{ and odd }\ell",
        ),
    ],
    illustrate=_show_partial_sums,
)


def _dominant_duals(lattice: Lattice) -> Ints:
    """Return the dual vectors off the axes that have the smallest |k₁k₂|, with only one of each pair ±k."""
    duals = lattice.dual(lattice.n)
    duals = duals[(duals[:, 0] > 0) & (duals[:, 1] != 0)]
    return duals[np.argsort(np.abs(duals.prod(axis=1)), kind="stable")[:SHOWN_DUALS]]


def _plot_terms(lattice: Lattice, note: str, *, show_bounds: bool) -> Plot:
    """Draw the matrix of the terms T(k, ℓ), or of their upper bounds. Both matrices use the same colour scale."""
    vectors = _dominant_duals(lattice)
    factors = float(TENT_CONSTANT) / vectors.prod(axis=1) ** 2.0
    terms, bounds = lemmas.pair_terms(vectors, "tent", 2), np.outer(factors, factors)
    terms, bounds = (100 * values / bounds.max() for values in (terms, bounds))
    scale = Scale.of_sizes("term, in % of the largest bound", np.r_[terms, bounds], SEQUENTIAL)
    names, span = [vector(k).replace(" ", "") for k in vectors.tolist()], (0.5, SHOWN_DUALS + 0.5)
    across, up = (Axis(label, span=span, whole=True, names=names) for label in "kℓ")
    cells = Cells("terms", bounds if show_bounds else terms, scale, written=True)
    return Plot(across, up, [cells], caption=Caption(note))


def _show_terms(lattice: Lattice) -> Illustration:
    has_zeros = not lemmas.pair_terms(_dominant_duals(lattice), "tent", 2).all()
    observation = [
        "The largest terms belong to the dual vectors for which the product |k₁k₂| is small.",
        " A cell is empty if kⱼ and ℓⱼ have different parities for some j, because c^φ is then 0." if has_zeros else "",
    ]
    note = (
        f"The terms T(k, ℓ) for u = {{1, 2}}, and for the {SHOWN_DUALS} dual vectors with the smallest |k₁k₂|. "
        "The vector −k has the same terms as k, and is left out."
    )
    return Illustration(observation, _plot_terms(lattice, note, show_bounds=False), _rows(lattice))


MATRIX_OF_TERMS = Step(
    label="A matrix of terms",
    claim="For each set u, the terms form a matrix T, with one row and one column for each dual vector.",
    formula=[r"T(k,\ell)=\prod_{j\in u}c^\phi(|k_j|,|\ell_j|)"],
    notation=DUAL_SUM_NOTATION,
    idea="The sum of all entries gives the squared error exactly, but a double sum is hard to minimize over z. Step "
    "10 will replace T by a larger matrix whose sum is simpler.",
    derivation=[
        (
            "By step 7, the squared worst-case error is a sum over pairs of dual vectors. So it adds up all entries "
            "of each matrix.",
            r"(e^{\mathrm{wor}})^2=\sum_u\frac{\gamma_u}{(4\pi^4)^{|u|}}\sum_{k,\ell\in P^{\perp,u}}T(k,\ell)",
        ),
        (
            "The figure shows the set of both coordinates in two dimensions, where each entry has two factors.",
            r"T(k,\ell)=c^\phi(|k_1|,|\ell_1|)\,c^\phi(|k_2|,|\ell_2|)",
        ),
    ],
    illustrate=_show_terms,
)


def _show_bounded_terms(lattice: Lattice) -> Illustration:
    observation = ["Each cell is at least as large as in step 9, and all rows are now multiples of one another."]
    note = "The upper bounds for the terms of step 9, with the same dual vectors and the same colour scale."
    return Illustration(observation, _plot_terms(lattice, note, show_bounds=True), _rows(lattice))


FIRST_BOUND = Step(
    label="The first bound",
    claim="The squared worst-case error is at most a sum of squares of single sums Aᵤ over the dual lattice.",
    formula=[r"(e^{\mathrm{wor}})^2\le\sum_uA_u^2,", SINGLE_SUM],
    notation=f"{DUAL_SUM_NOTATION} The derivation defines the modified weights γ′ᵤ.",
    idea="The upper bound for c^φ is a function of k times the same function of ℓ. So the double sum over k and ℓ "
    "becomes the square of a single sum.",
    derivation=[
        (
            "By step 6, each coefficient c^φ(k, ℓ) is at most c′/(kℓ)². We may multiply these bounds, because no "
            "coefficient is negative.",
            r"\prod_{j\in u}c^\phi(|k_j|,|\ell_j|)\le\prod_{j\in u}\frac{c'}{k_j^2\ell_j^2},",
            r"c'=\frac{58}3",
        ),
        (
            "The double sum of these bounds is the square of a single sum.",
            r"\sum_{k,\ell\in P^{\perp,u}}\,\prod_{j\in u}\frac1{k_j^2\ell_j^2}",
            r"=\bigg(\sum_{k\in P^{\perp,u}}\,\prod_{j\in u}\frac1{k_j^2}\bigg)^2",
        ),
        (
            "By step 7, the squared worst-case error is a weighted sum over u of the double sums of the "
            "coefficients. Bound each double sum by this square, and collect all constants in the modified weights.",
            r"\gamma'_u=\gamma_u\left(\frac{c'}{4\pi^4}\right)^{|u|}",
        ),
    ],
    illustrate=_show_bounded_terms,
)


SECOND_BOUND: Step[Lattice] = Step(
    label="The Korobov bound",
    claim="The worst-case error is at most the square of the Korobov error. This proves Theorem 2. ∎",
    formula=[r"e^{\mathrm{wor}}\le e_{\mathrm{kor}}^2"],
    notation=f"{KOROBOV_ERROR} {SETS} {DUAL_VECTORS}",
    idea="A sum of squares of non-negative numbers is at most the square of their sum. The sum that appears is the "
    "known formula for the squared Korobov error.",
    derivation=[
        ("Start from the result of step 10.", *FIRST_BOUND.formula),
        (
            "Expanding the square of the sum gives all the squares, plus products that are non-negative. The paper "
            "calls this Jensen’s inequality.",
            r"\sum_uA_u^2\le\bigg(\sum_uA_u\bigg)^2",
        ),
        (
            "The Korobov kernel is a Fourier series, whose coefficients are the terms of the sums Aᵤ. By Lemma 4, the "
            "squared Korobov error is the sum of these coefficients over the non-zero dual vectors.",
            r"e_{\mathrm{kor}}^2=\sum_uA_u",
        ),
        ("Combine the three lines, and take the square root.", r"(e^{\mathrm{wor}})^2\le e_{\mathrm{kor}}^4"),
    ],
    illustrate=lambda lattice: show_square_of_sum(lattice, "tent", 2, _rows(lattice)),
)


@cached
def _squared_korobov_errors(n: int) -> Floats:
    """Return the squared Korobov error of z = (1, z₂) for each z₂ from 1 to n − 1."""
    return np.array([korobov_bound(Lattice(n, [1, z]), WEIGHTS) for z in range(1, n)])


def _rows_of_cbc(n: int) -> list[Row]:
    found = cbc(n, 2, WEIGHTS)
    return [
        Row("", "worst-case error", worst_case_error(found, WEIGHTS), f"for z = {vector(found.z)} from CBC", 12),
        Row("≤", "squared Korobov error", korobov_bound(found, WEIGHTS), "for the same z", 12),
    ]


def _prime_size(lattice: Lattice) -> tuple[int, str]:
    """Return the largest prime up to the lattice's size, and a sentence for the reader if the two differ."""
    n = prime_at_most(lattice.n)
    return n, "" if n == lattice.n else f" Since {lattice.n} is not prime, this example uses N = {n}."


def _show_candidates(lattice: Lattice) -> Illustration:
    n, remark = _prime_size(lattice)
    values, chosen = _squared_korobov_errors(n), cbc(n, 2, WEIGHTS).z[1]
    layers = [
        Series("mean", [1, n - 1], values.mean(), OLIVE.line("dashed"), "mean over z₂", called="their mean"),
        Series("candidates", np.arange(1, n), values, PURPLE.dots(), "each z₂"),
        Series("chosen", chosen, values[chosen - 1], RING, "CBC’s choice"),
    ]
    observation: Paragraph = [
        "The ",
        Mark("component that CBC chooses", RED.colour),
        " has a smaller squared Korobov error than the ",
        Mark("mean", OLIVE.colour),
        f".{remark}",
    ]
    rows = [
        *_rows_of_cbc(n),
        Row("≤", "its mean over z₂", values.mean(), f"{n - 1} lattices", 12),
        Row("≤", "C/(N − 1)", corollary_bound(n, 2, WEIGHTS, lam=1), "in closed form", 12),
    ]
    caption = Caption(f"The squared Korobov error of each lattice with N = {n} and z = (1, z₂).")
    up = Axis("squared Korobov error", log=True, column="Korobov error²")
    return Illustration(observation, Plot(Axis("z₂", whole=True), up, layers, caption=caption), rows)


AVERAGING = Step(
    label="Averaging",
    claim="For prime N in two dimensions, the component-by-component (CBC) construction achieves the rate N⁻¹.",
    formula=[r"e^{\mathrm{wor}}\le e_{\mathrm{kor}}^2\le\frac C{N-1}"],
    notation=f"{KOROBOV_ERROR} The constant C does not depend on N.",
    idea="CBC sets z₁ to 1, and chooses the z₂ with the smallest squared Korobov error. The minimum is at most the "
    "mean over all z₂, and we can bound that mean by counting.",
    derivation=[
        (
            "By step 11, each non-zero dual vector k contributes a term r(k). Here u is the set of coordinates in "
            "which k is non-zero.",
            r"e_{\mathrm{kor}}^2=\sum_{0\ne k\in P^\perp}r(k),",
            TERM_OF_VECTOR,
        ),
        (
            "Let p(k) be the fraction of the N − 1 choices of z₂ for which k is a dual vector.",
            r"\min_{z_2}e_{\mathrm{kor}}^2\le\mathrm{mean}_{z_2}\,e_{\mathrm{kor}}^2=\sum_{k\ne0}p(k)\,r(k)",
        ),
        (
            "Since N is prime, the condition for a dual vector has exactly one solution z₂ if N divides neither "
            "component of k.",
            r"k_1+k_2z_2\equiv0\ (\mathrm{mod}\ N),",
            r"p(k)=\begin{cases}1/(N-1)&\ \ N\text{ divides neither}\\0&\ \ N\text{ divides exactly one}\\"
            r"1&\ \ N\text{ divides both}\end{cases}",
        ),
        (
            "Fix a k₁ that is not divisible by N, and sum over k₂. The first two cases give the following bound.",
            r"\sum_{k_2\ne0}\frac{p(k)}{k_2^2}\le\frac1{N-1}\sum_{k_2\ne0}\frac1{k_2^2}",
        ),
        (
            "If N divides k₁, only the multiples of N contribute, and the same bound holds. It also holds for the sum "
            "over k₁ when k₂ is 0.",
            r"\sum_{m\ne0}\frac1{(Nm)^2}\le\frac1{N-1}\sum_{m\ne0}\frac1{m^2}",
        ),
        (
            "Adding these bounds gives the claim, with a sum over all non-zero integer vectors as the constant.",
            r"C=\sum_{k\ne0}r(k)<\infty",
        ),
    ],
    illustrate=_show_candidates,
)


@cached
def _errors_and_bounds() -> list[Layer]:
    found = [cbc(n, 2, WEIGHTS) for n in PRIMES]
    bounds = {lam: [corollary_bound(n, 2, WEIGHTS, lam=lam) for n in PRIMES] for lam in (1, LAMBDA)}
    korobov, errors = ([error(lattice, WEIGHTS) for lattice in found] for error in (korobov_bound, worst_case_error))
    return [
        Series("plain mean", PRIMES, bounds[1], OLIVE.line("dashed"), "λ = 1: slope −1"),
        Series("power mean", PRIMES, bounds[LAMBDA], RED.line("dashed"), f"λ = {LAMBDA}: slope −{1 / LAMBDA:.2f}"),
        Series("korobov", PRIMES, korobov, PURPLE, "squared Korobov error", called="Korobov error²"),
        Series("error", PRIMES, errors, TENT, "worst-case error", called="e"),
    ]


def _show_rates(lattice: Lattice) -> Illustration:
    n, remark = _prime_size(lattice)
    observation: Paragraph = [
        "The ",
        Mark(f"bound for λ = {LAMBDA}", RED.colour),
        " decays faster than the ",
        Mark("bound of step 12", OLIVE.colour),
        f", but it has a larger constant.{remark}",
    ]
    power_mean = np.mean(_squared_korobov_errors(n) ** LAMBDA) ** (1 / LAMBDA)
    rows = [
        *_rows_of_cbc(n),
        Row("≤", "its power mean over z₂", power_mean, "the mean of the λ-th powers, to the power 1/λ", 13),
        Row("≤", "Corollary 1’s bound", corollary_bound(n, 2, WEIGHTS, lam=LAMBDA), f"at λ = {LAMBDA}", 13),
    ]
    caption = Caption(
        "The errors of the lattices that CBC finds for prime N, and Corollary 1’s bound for two values of λ."
    )
    plot = Plot(Axis("points N", log=True), Axis("error or bound", log=True), _errors_and_bounds(), caption=caption)
    return Illustration(observation, plot, rows)


COROLLARY = Step(
    label="Corollary 1",
    claim="For prime N in any dimension s, CBC achieves a rate arbitrarily close to N⁻² (Corollary 1). ∎",
    formula=[
        r"e^{\mathrm{wor}}\le e_{\mathrm{kor}}^2\le\left(\frac{C_\lambda}{N-1}\right)^{1/\lambda}",
        r"\text{for all }\frac12<\lambda\le1",
    ],
    notation=f"{KOROBOV_ERROR} As in step 12, r(k) is the term that a dual vector k contributes to the squared "
    "Korobov error.",
    idea="The smallest squared Korobov error is at most its mean over all choices of a component of z, but a few bad "
    "choices dominate that mean. Averaging the λ-th power of the squared error reduces their influence. We bound "
    "this average for one component at a time, by induction on the dimension.",
    derivation=[
        (
            "Let θₙ be the sum of r(k) over the dual vectors whose last non-zero component is kₙ. It depends only on "
            "the first n components of z, and CBC chooses zₙ to minimize it.",
            r"e_{\mathrm{kor}}^2=\theta_1+\theta_2+\cdots+\theta_s",
        ),
        (
            "For non-negative numbers aᵢ and an exponent of at most 1, the power of a sum is at most the sum of the "
            "powers (Jensen’s inequality).",
            r"\bigg(\sum_ia_i\bigg)^\lambda\le\sum_ia_i^\lambda",
        ),
        (
            "Keep the earlier components of z fixed. Apply Jensen’s inequality to θₙ, and count the choices of zₙ "
            "for which k is a dual vector, as in step 12. The sum runs over all integer vectors whose last non-zero "
            "component is kₙ.",
            r"\theta_n^\lambda\le\mathrm{mean}_{z_n}\,\theta_n^\lambda\le\frac1{N-1}\sum_kr(k)^\lambda",
        ),
        (
            "Each new dimension adds one such term. By induction and Jensen’s inequality, the total is a sum over all "
            "non-zero integer vectors.",
            r"e_{\mathrm{kor}}^{2\lambda}\le\sum_{n=1}^s\theta_n^\lambda\le\frac1{N-1}\sum_{k\ne0}r(k)^\lambda",
        ),
        (
            "This sum is finite if λ exceeds ½, and the Riemann zeta function ζ gives its value. If the weights decay "
            "so fast that it stays bounded as s grows, the error bound is independent of s (strong tractability).",
            r"C_\lambda=\sum_{k\ne0}r(k)^\lambda",
            r"=\sum_u(\gamma'_u)^{\lambda/2}\,(2\zeta(2\lambda))^{|u|}",
        ),
    ],
    illustrate=_show_rates,
)

PROOF = build_proof(
    key="proof-theorem-2",
    label="Theorem 2",
    question="Why does the tent rule reach almost N⁻²?",
    goal="Let P be a lattice with N points and generating vector z, and let φ be the tent transformation. We bound "
    "the worst-case error e^wor of the tent-transformed rule in the Sobolev space with α = 2. The examples have two "
    "dimensions, and all their weights are 1.",
    statement=statements.THEOREM_2,
    steps=[
        PAIRS_OF_POINTS,
        COSINE_SERIES,
        lemma_3.POLYNOMIALS,
        lemma_3.TRANSFORMED_SINE,
        lemma_3.SINE_CONTRIBUTION,
        lemma_3.FIVE_CASES,
        DUAL_LATTICE,
        NON_NEGATIVE_TERMS,
        MATRIX_OF_TERMS,
        FIRST_BOUND,
        SECOND_BOUND,
        AVERAGING,
        COROLLARY,
    ],
    examples=LATTICES,
    example_control="Example N",
    lab=lambda lattice: {"view": "others", "check": "theorem-2"} | lab_settings(lattice),
)
