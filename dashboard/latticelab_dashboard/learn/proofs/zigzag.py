"""Explain why the tent rule's error is larger at even N in the paper's Figure 1.

The paper observes this pattern without analysing it. The explanation here is partly numerical, and is not a theorem.

Q − I is the integration error for that figure's integrand f: the rule's result minus the integral.
"""

import numpy as np

from latticelab import Lattice, fibonacci_lattice, lemmas
from latticelab.exact import lattice_sizes
from latticelab.geometry import dual_vectors
from latticelab.lemmas import PARITIES
from latticelab.support import Floats, Ints, cached
from latticelab_dashboard.learn.lesson import Mark, Paragraph
from latticelab_dashboard.learn.proofs.proof import build_proof
from latticelab_dashboard.learn.proofs.step import Illustration, Row, Step
from latticelab_dashboard.plotting.layout import Statement
from latticelab_dashboard.plotting.palette import BACKDROP, GREY, OLIVE, PURPLE, RED, RULE_LOOKS, Look
from latticelab_dashboard.plotting.plots import Axis, Caption, Image, Labels, Layer, Plot, Scale, Series
from latticelab_dashboard.plotting.wording import number, vector

TENT = RULE_LOOKS["tent"]
SIZES = np.array(lattice_sizes("fibonacci", 13, 2**15))
RADIUS = 2400  # sums over the dual lattice include the components up to this size
PIXELS = 48
PARITY_NAMES = [", ".join(("even", "odd")[parity] for parity in pair) for pair in PARITIES]
# The size of each example, and a size of the other parity to compare it with.
PARTNERS = {55: 34, 34: 55, 89: 144, 144: 89}
# Parity repeats every third Fibonacci number, and the error's pattern every sixth.
PERIOD = 6
COEFFICIENTS = "F(k) is the Fourier coefficient of the tent-transformed integrand at the frequency k."
MIXED_DERIVATIVE = "The subscript xy marks the mixed derivative with respect to x and y."


@cached
def _scaled_errors(is_reflected: bool) -> Floats:
    """Return N²·(Q − I) for each size in `SIZES`, for f or for the reflected integrand f(1 − x, 1 − y)."""
    return np.array([lemmas.scaled_error(fibonacci_lattice(int(n)), is_reflected) for n in SIZES])


def _non_zero_duals(lattice: Lattice, radius: int) -> Ints:
    found = dual_vectors(lattice.n, lattice.z[0], lattice.z[1], radius)
    return found[found.any(axis=1)]


def _row_of_error(lattice: Lattice) -> Row:
    return Row("", "N²·(Q − I)", lemmas.scaled_error(lattice), f"from the {lattice.n} points", 1)


@cached
def _rows(lattice: Lattice) -> list[Row]:
    """Evaluate the scaled error from the points, from the dual lattice, and by the parity of the dual vectors."""
    by_parity, on_axes = lemmas.sums_by_parity(lattice, RADIUS)
    duals = _non_zero_duals(lattice, RADIUS)
    # The vectors k and −k have the same coefficient, so only one of them is evaluated.
    duals = duals[(duals[:, 0] > 0) | ((duals[:, 0] == 0) & (duals[:, 1] > 0))]
    total = 2 * lattice.n**2 * lemmas.tent_transformed_coefficients(duals).sum()
    return [
        _row_of_error(lattice),
        Row("≈", "N²·Σ F(k)", total, f"for |k₁| and |k₂| up to {RADIUS:,}", 2),
        Row("=", "the sum of the next three rows", sum(by_parity) + on_axes, "", 4),
        Row("", "terms with even k₁ + k₂", sum(by_parity[:2]), "off the axes", 4),
        Row("", "terms with odd k₁ + k₂", sum(by_parity[2:]), "off the axes", 4),
        Row("", "terms on the axes", on_axes, "k₁ or k₂ is 0", 4),
    ]


def _plot_errors(lattice: Lattice, more_layers: list[Layer], note: str) -> Plot:
    errors, is_even = _scaled_errors(False), SIZES % 2 == 0
    layers = [
        Series("zero", SIZES[[0, -1]], 0, GREY.line("dotted", 1.5), guide=True),
        *more_layers,
        Series("errors", SIZES, errors, TENT, "tent rule on f"),
        Series("even", SIZES[is_even], errors[is_even], RED.dots(11), "even N"),
        Series("chosen", lattice.n, errors[lattice.n == SIZES], GREY.dots(22, hollow=True), f"N = {lattice.n}"),
    ]
    return Plot(Axis("points N", log=True), Axis("N²·(Q − I)"), layers, caption=Caption(note))


def _show_errors(lattice: Lattice) -> Illustration:
    observation: Paragraph = [
        "At every ",
        Mark("even N", RED.colour),
        ", the scaled error of the ",
        Mark("tent rule", TENT.colour),
        " is more than three times as large as at the neighbouring odd N.",
    ]
    note = (
        "The error with its sign, multiplied by N². An error that decays exactly like N⁻² would be a horizontal line."
    )
    return Illustration(observation, _plot_errors(lattice, [], note), [_row_of_error(lattice)])


OBSERVATION = Step(
    label="The observation",
    claim="For the integrand of the paper’s Figure 1, the error of the tent rule is much larger when N is even.",
    formula=[r"f(x,y)=\frac{y\,e^{xy}}{e-2}"],
    notation="Here e is Euler’s number.",
    idea="The error decays roughly like N⁻², so we multiply it by N² to see the pattern. The paper notes this pattern, "
    "but does not analyse it. The explanation in these six steps is checked numerically, and is not a theorem.",
    derivation=[
        ("The exact integral is known.", r"I=\int_0^1\frac{e^y-1}{e-2}\,dy=1"),
        (
            "The tent rule averages f over the tent-transformed points of the lattice.",
            r"Q=\frac1N\sum_{(x,y)\in P}f(\phi(x),\phi(y))",
        ),
        (
            "The number of points N is a Fibonacci number, and every third Fibonacci number is even.",
            r"N=13,\ 21,\ 34,\ 55,\ 89,\ 144,\ \ldots",
        ),
    ],
    illustrate=_show_errors,
)


def _show_dual_coefficients(lattice: Lattice) -> Illustration:
    k = _non_zero_duals(lattice, lattice.n + 2)
    values = lemmas.tent_transformed_coefficients(k)
    scales = 0.25 + np.sqrt(np.abs(values) / np.abs(values).max())
    layers = [
        Series(
            name,
            k[chosen, 0],
            k[chosen, 1],
            look.dots(16),
            name if chosen.any() else None,
            detail=values[chosen],
            scales=scales[chosen],
        )
        for name, chosen, look in (("F(k) > 0", values > 0, RED), ("F(k) < 0", values < 0, PURPLE))
    ]
    positive, negative = Mark("positive", RED.colour), Mark("negative", PURPLE.colour)
    observation: Paragraph = (
        [f"For N = {lattice.n}, some terms are ", positive, " and some are ", negative, ", so they partly cancel."]
        if (values < 0).any()
        else [f"For N = {lattice.n}, all terms in the figure are ", positive, ", so they cannot cancel."]
    )
    across, up = (Axis(name, whole=True) for name in ("k₁", "k₂"))
    caption = Caption(
        f"The dual lattice for N = {lattice.n} and z = {vector(lattice.z)}. A larger dot means a larger |F(k)|."
    )
    plot = Plot(across, up, layers, square=True, detail="F(k)", caption=caption)
    return Illustration(observation, plot, _rows(lattice))


DUAL_SUM = Step(
    label="The dual lattice",
    claim="The error is the sum of the Fourier coefficients F(k) over the non-zero vectors of the dual lattice.",
    formula=[r"Q-I=\sum_{0\ne k\in P^\perp}F(k)"],
    notation=f"{COEFFICIENTS} The dual lattice P^⊥ contains the integer vectors k for which N divides k·z.",
    idea="The tent rule for f is the plain rule for the tent-transformed integrand, which is periodic. So the error "
    "is a sum over the dual lattice.",
    derivation=[
        (
            "Expand the tent-transformed integrand in a Fourier series.",
            r"f(\phi(x),\phi(y))=\sum_{k\in\mathbb{Z}^2}F(k)\,e^{2\pi i(k_1x+k_2y)}",
        ),
        (
            "By Lemma 4, the mean of a Fourier mode over the lattice is 1 if k is a dual vector, and 0 otherwise. The "
            "term with frequency 0 is the integral.",
            r"Q=\sum_{k\in P^\perp}F(k),",
            r"I=F(0)",
        ),
        (
            "Substituting new variables for φ(x) and φ(y) turns F(k) into a cosine integral of f itself.",
            r"F(k)=\int_0^1\int_0^1f(x,y)",
            r"\times\cos(\pi k_1x)\cos(\pi k_2y)\,dx\,dy",
        ),
    ],
    illustrate=_show_dual_coefficients,
)


def _show_signs(lattice: Lattice) -> Illustration:
    k = _non_zero_duals(lattice, lattice.n)
    k = k[(k[:, 0] > 0) & (k[:, 1] != 0)]
    scaled = np.pi**4 * k.prod(axis=1) ** 2.0 * lemmas.tent_transformed_coefficients(k)
    smaller, is_even = np.abs(k).min(axis=1), k.sum(axis=1) % 2 == 0
    limits = {name: lemmas.coefficient_limit(*pair) for name, pair in zip(PARITY_NAMES, PARITIES, strict=True)}
    layers: list[Layer] = [
        *(Series(name, [1, lattice.n], limit, GREY.line("dashed", 1.5), guide=True) for name, limit in limits.items()),
        Labels.at("classes", [(lattice.n**0.8, limit + 1.4, name) for name, limit in limits.items()]),
        Series("even", smaller[is_even], scaled[is_even], RED.dots(), "k₁ + k₂ even"),
        Series("odd", smaller[~is_even], scaled[~is_even], PURPLE.dots(), "k₁ + k₂ odd"),
    ]
    observation: Paragraph = [
        "The coefficients are positive where ",
        Mark("k₁ + k₂ is even", RED.colour),
        ". They are negative where ",
        Mark("k₁ + k₂ is odd", PURPLE.colour),
        ", if the lattice has such dual vectors.",
    ]
    rows = [
        Row("", f"mixed derivative at {corner}", float(lemmas.mixed_derivative(*corner)), "", 3)
        for corner in ((1, 1), (0, 1), (1, 0), (0, 0))
    ]
    caption = Caption(
        "Each dot is the scaled coefficient of one dual vector. The dashed lines show the formula’s approximation, for "
        "the four combinations of parities of k₁ and k₂."
    )
    across, up = Axis("the smaller of |k₁| and |k₂|", log=True), Axis("π⁴k₁²k₂²·F(k)", span=(-18, 18))
    return Illustration(observation, Plot(across, up, layers, caption=caption), rows)


SIGNS = Step(
    label="The signs",
    claim="For large frequencies, F(k) is positive if k₁ + k₂ is even, and negative if k₁ + k₂ is odd.",
    formula=[r"\pi^4k_1^2k_2^2\,F(k)\approx\frac{({-1})^{k_1+k_2}\,3e-({-1})^{k_2}\,2}{e-2}"],
    notation=f"{COEFFICIENTS} Both components of k are non-zero. {MIXED_DERIVATIVE}",
    idea="Integration by parts approximates F(k) by the mixed derivative of f at the four corners of the square. The "
    "value at the corner (1, 1) is the largest, so it determines the sign.",
    derivation=[
        (
            "For a smooth function g of one variable, integrate by parts twice. The remaining integral decays faster "
            "than the boundary terms, so we omit it.",
            r"\int_0^1g(x)\cos(\pi kx)\,dx",
            r"\approx\frac{({-1})^k\,g'(1)-g'(0)}{(\pi k)^2}",
        ),
        (
            "Apply this in both x and y to the integral for F(k) from step 2.",
            r"\pi^4k_1^2k_2^2\,F(k)\approx({-1})^{k_1+k_2}f_{xy}(1,1)",
            r"-({-1})^{k_1}f_{xy}(1,0)",
            r"-({-1})^{k_2}f_{xy}(0,1)+f_{xy}(0,0)",
        ),
        (
            "Insert the mixed derivative of f. It is 0 at the two corners where y is 0.",
            r"f_{xy}(x,y)=\frac{(2y+xy^2)\,e^{xy}}{e-2}",
        ),
    ],
    illustrate=_show_signs,
)


def _even_and_odd(lattice: Lattice) -> list[tuple[Lattice, Look]]:
    """Return the lattice and its partner of the other parity, each with its style. The even one comes first."""
    even, odd = sorted((lattice, fibonacci_lattice(PARTNERS[lattice.n])), key=lambda each: each.n % 2)
    return [(even, RED), (odd, TENT)]


def _show_sums_by_parity(lattice: Lattice) -> Illustration:
    names, sums = [*PARITY_NAMES, "on the axes"], {}
    layers: list[Layer] = [Series("zero", [0.5, 5.5], 0, GREY.line(width=1.2), guide=True)]
    for (each, look), offset in zip(_even_and_odd(lattice), (-0.2, 0.2), strict=True):
        by_parity, on_axes = lemmas.sums_by_parity(each, RADIUS)
        name, positions = f"N = {each.n}", np.arange(1, 6) + offset
        sums[name] = values = [*by_parity, on_axes]
        stems = list(zip(positions, values, strict=True))
        layers += [
            *(Series(f"{name} {x}", x, [0, y], look.line(width=4), guide=True) for x, y in stems),
            Series(name, positions, values, look.dots(14), name),
            Labels.at(f"{name} sums", [(x, y + (1 if y >= 0 else -1), number(y, 2)) for x, y in stems], size=0.9),
        ]
    observation: Paragraph = [
        "For ",
        Mark("even N", RED.colour),
        ", the two classes with negative terms are empty. For ",
        Mark("odd N", TENT.colour),
        f", all four classes occur, and their sums largely cancel. The table is for N = {lattice.n}.",
    ]
    ticks = [name.replace(" ", "\n", 1) for name in names]
    across = Axis("parities of k₁ and k₂", span=(0.5, 5.5), whole=True, names=ticks)
    caption = Caption("The dual vectors are divided into classes by parity. Each bar is one class’s part of the error.")
    plot = Plot(across, Axis("N²·Σ F(k)", span=(-7, 14)), layers, caption=caption, numbers={"class": names, **sums})
    return Illustration(observation, plot, _rows(lattice))


PARITY = Step(
    label="Parity",
    claim="If N is even, then k₁ + k₂ is even for every dual vector k. So the negative F(k) are missing.",
    formula=[r"k_1+k_2\equiv0\ (\mathrm{mod}\ 2)"],
    notation=f"{COEFFICIENTS} The error is the sum of these coefficients over the non-zero dual vectors.",
    idea="By step 3, the negative coefficients are those with odd k₁ + k₂. For even N the dual lattice contains no "
    "such vector, so nothing cancels the positive terms.",
    derivation=[
        (
            "The components of z are coprime to N. Since N is even, both are odd.",
            r"z_1\equiv z_2\equiv1\ (\mathrm{mod}\ 2)",
        ),
        (
            "For a dual vector, k·z is a multiple of N, and is therefore even.",
            r"k_1z_1+k_2z_2\equiv0\ (\mathrm{mod}\ 2)",
        ),
        ("Multiplying by an odd number does not change parity.", r"k_1+k_2\equiv k_1z_1+k_2z_2\ (\mathrm{mod}\ 2)"),
    ],
    illustrate=_show_sums_by_parity,
)


def _show_points(lattice: Lattice) -> Illustration:
    centres, rows = (np.arange(PIXELS) + 0.5) / PIXELS, []
    values = lemmas.mixed_derivative(centres, centres[:, None])
    scale = Scale("mixed derivative", BACKDROP[len(BACKDROP) // 2 :], 0, float(lemmas.mixed_derivative(1, 1)))
    layers: list[Layer] = [Image("mixed", values, (0, 1), scale), Series("corner", 1, 1, GREY.dots(26, hollow=True))]
    for each, look in _even_and_odd(lattice):
        points, name = np.unique(each.points("tent"), axis=0), f"N = {each.n}"
        layers.append(Series(name, points[:, 0], points[:, 1], look.dots(11), name))
        rows.append(Row("", "distance from (1, 1) to the nearest point", np.hypot(*(1 - points).T).min(), name, 5))
    observation: Paragraph = [
        "The rule with ",
        Mark("even N", RED.colour),
        " has a point in the upper right corner, and the rule with ",
        Mark("odd N", TENT.colour),
        " does not.",
    ]
    across, up = (Axis(name, span=(-0.05, 1.05)) for name in "xy")
    caption = Caption("The points of two tent rules. The background shows the mixed derivative of f.")
    return Illustration(observation, Plot(across, up, layers, square=True, caption=caption), rows)


CORNER_POINT = Step(
    label="The corner",
    claim="The corner (1, 1) is a point of the tent rule if and only if N is even.",
    formula=[r"(\phi(1/2),\phi(1/2))=(1,1)"],
    notation="Braces denote the fractional part of each component.",
    idea="This is the parity argument of step 4, expressed in terms of the points. For even N, the rule evaluates f at "
    "the corner where its mixed derivative is largest.",
    derivation=[
        ("The tent transformation takes the value 1 only at ½.", r"\phi(x)=1-|2x-1|"),
        (
            "For even N, both components of z are odd. So lattice point number N/2 is the centre of the square.",
            r"\left\{\frac N2\cdot\frac zN\right\}=\left(\frac12,\frac12\right)",
        ),
        (
            "Every coordinate of a lattice point is an integer n divided by N. For odd N, it cannot equal ½.",
            r"\frac nN\ne\frac12",
        ),
    ],
    illustrate=_show_points,
)


def _show_reflected_errors(lattice: Lattice) -> Illustration:
    errors, rows = _scaled_errors(False), []
    for parity, is_even in (("even", True), ("odd", False)):
        last = np.flatnonzero((SIZES % 2 == 0) == is_even)[-1]
        measured = (errors[last] - errors[last - PERIOD]) / PERIOD
        rows += [
            Row("", f"growth G at {parity} N", measured, f"mean over {PERIOD} Fibonacci numbers", 6),
            Row("≈", "the conjectured value", lemmas.predicted_growth(is_even), "from the corners", 6),
        ]
    observation: Paragraph = [
        "For the ",
        Mark("reflected integrand", OLIVE.colour),
        ", the scaled error grows steadily, with no difference between even and odd N.",
    ]
    reflected = Series("turned", SIZES, _scaled_errors(True), OLIVE, "on f(1 − x, 1 − y)")
    note = "The scaled errors of step 1, together with those for the reflected integrand."
    return Illustration(observation, _plot_errors(lattice, [reflected], note), rows)


REFLECTED_INTEGRAND = Step(
    label="A test",
    claim="If we reflect the integrand in both variables, the zigzag disappears.",
    formula=[r"g(x,y)=f(1-x,1-y)"],
    notation=f"The function g is the reflected integrand. {MIXED_DERIVATIVE}",
    idea="This tests the explanation. The mixed derivative of g is largest at the origin, which is a point of every "
    "lattice. So the scaled errors for odd and even N should now be similar.",
    derivation=[
        ("The reflection exchanges opposite corners.", r"g_{xy}(0,0)=f_{xy}(1,1)"),
        (
            "In the formula of step 3, the sign of the term at the origin does not depend on k. So the coefficients "
            "of g at large frequencies are all positive, and do not cancel for any N.",
            r"g_{xy}(0,0)>|g_{xy}(1,0)|",
            r"+\,|g_{xy}(0,1)|+|g_{xy}(1,1)|",
        ),
        (
            "The scaled error of f also drifts, by an average amount G per Fibonacci number. The following formula is "
            "a conjecture, checked on this integrand only. The factor σ is 1 for even N, and −¼ for odd N.",
            r"\frac{15\sqrt5}4\,G\approx f_{xy}(0,0)+\sigma f_{xy}(1,1)",
            r"+\frac{f_{xy}(1,0)+f_{xy}(0,1)}4",
        ),
    ],
    illustrate=_show_reflected_errors,
)

PROOF = build_proof(
    key="zigzag",
    label="The zigzag",
    question="Why does the error in Figure 1 zigzag?",
    goal="The paper’s Figure 1 integrates a function f over the unit square. It uses a Fibonacci lattice P with N "
    "points and generating vector z, and the tent transformation φ. We explain why the difference between the tent "
    "rule’s result Q and the integral I depends on the parity of N.",
    statement=Statement(
        "Beyond the paper: what is proved, and what is only checked",
        "Steps 2, 4 and 5 are proved. Step 2 writes the error as a sum of Fourier coefficients. Step 4 shows which "
        "terms this sum contains if N is even. Step 5 shows that the rule evaluates f at (1, 1) only if N is even. "
        "Step 3 approximates each Fourier coefficient of the tent-transformed integrand, using only the mixed "
        "derivative of f at the four corners of the square. Two further claims are only checked numerically, for the "
        "paper’s integrand. First, for odd N the positive and negative coefficients in the error formula largely "
        "cancel. Second, the scaled error N²·(Q − I) drifts slowly as N grows. The formula below is the result of step "
        "4. Here P^⊥ is the dual lattice: the set of integer vectors k = (k₁, k₂) for which k·z is a multiple of N.",
        r"N\text{ even}\ \Rightarrow\ k_1+k_2\text{ even for all }k\in P^\perp",
    ),
    steps=[OBSERVATION, DUAL_SUM, SIGNS, PARITY, CORNER_POINT, REFLECTED_INTEGRAND],
    examples={str(n): fibonacci_lattice(n) for n in PARTNERS},
    example_control="Example N",
    lab=lambda lattice: {"view": "paper", "panel": "1"},
)
