"""Present the proof of Lemma 1 at α = 4: the half-period cosine space equals the Sobolev space odd-bdry0.

Steps 1 and 2 embed the cosine space in odd-bdry0, and steps 3 to 8 prove the converse.

An example is the function that the student has chosen to follow through the proof.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from latticelab import lemmas
from latticelab.exact import derivative
from latticelab.support import Floats, cached
from latticelab_dashboard.learn.functions import GRID, Function, cosine_integral, primed
from latticelab_dashboard.learn.lesson import Mark, Paragraph
from latticelab_dashboard.learn.proofs.proof import build_proof
from latticelab_dashboard.learn.proofs.step import Illustration, Row, Step
from latticelab_dashboard.plotting.layout import Changes
from latticelab_dashboard.plotting.palette import GREY, OLIVE, PURPLE, RED, RING
from latticelab_dashboard.plotting.plots import Axis, Caption, Layer, Plot, Series, unit_axis
from latticelab_dashboard.plotting.wording import number
from latticelab_dashboard.settings.declarations import DEFAULTS
from latticelab_dashboard.tabs import statements

ALPHA = 4
FREQUENCY = 2  # of the coefficient that the examples integrate by parts
TERMS, SUMMED_SINES = 256, 12
K = np.arange(1, TERMS + 1)
FIRST_STEP_BY_PARTS = 3
# No example is symmetric about ½, so that no coefficient is 0 by symmetry alone.
EXAMPLES = {
    "x⁴(1−x)⁵": Function("0, 0, 0, 0, 1, -5, 10, -10, 5, -1"),
    "a ramp": Function("0, 0, 0, 0, 70, -224, 280, -160, 35"),
    "x³(1−x)⁴": Function("0, 0, 0, 1, -4, 6, -4, 1"),
    "eˣ": Function(""),
}
COSINE_NORM = r"{\Vert f\Vert}_{\cos}^2=a_0^2+\sum_{k\ge1}k^8a_k^2"
SOBOLEV_NORM = r"{\Vert f\Vert}_{\mathrm{sob}}^2=\sum_{\tau=0}^3\left(\int_0^1f^{(\tau)}\right)^2+\int_0^1(f^{(4)})^2"
NORMS = "The subscripts cos and sob mark the norms of the cosine space and the Sobolev space."
IN_ODD_BDRY0 = "Here f is any function in odd-bdry0, and k is a positive integer."


@cached
def _coefficients(example: Function, order: int = 0) -> Floats:
    """Return the cosine coefficients of the example's derivative of this order, for the frequencies in `K`."""
    return lemmas.cosine_coefficients(derivative(example.f, order), range(1, TERMS + 1))


def _violated_order(example: Function) -> int | None:
    """Return the order of the first odd derivative that is non-zero at 0 or 1, or None if there is none."""
    return next((order for order, ends in lemmas.odd_end_derivatives(example.f, ALPHA).items() if any(ends)), None)


def _show_sine_series(example: Function) -> Illustration:
    violated = _violated_order(example)
    order, k = violated or 1, K[:SUMMED_SINES]
    name = primed("f", order)
    amplitudes = (-1) ** ((order + 1) // 2) * math.sqrt(2) * _coefficients(example)[: len(k)] * (np.pi * k) ** order
    sines, values = amplitudes[:, None] * np.sin(np.pi * np.outer(k, GRID)), example.values(order)
    layers = [
        *(Series(f"wave {i}", GRID, sines[i], OLIVE.line(width=1.3), None if i else "sines") for i in range(4)),
        Series("slope", GRID, values, GREY.line(width=6), name),
        Series("sum", GRID, sines.sum(axis=0), PURPLE.line(), f"sum of {SUMMED_SINES} sines"),
        Series("ends", [0, 1], values[[0, -1]], RING, f"{name} at 0 and 1", called="its ends"),
    ]
    verdict = (
        " are not both 0, so this f is not in the cosine space."
        if violated
        else " are 0, and so are those of f‴. This f satisfies the boundary conditions."
    )
    observation: Paragraph = [
        "Every ",
        Mark("sine", OLIVE.colour),
        " in the figure vanishes at 0 and 1. The ",
        Mark(f"boundary values of {name}", RED.colour),
        verdict,
    ]
    rows = [
        Row("", f"|{primed('f', odd)}(0)| + |{primed('f', odd)}(1)|", sum(map(abs, ends)), "from the formula for f", 1)
        for odd, ends in lemmas.odd_end_derivatives(example.f, ALPHA).items()
    ]
    note = (
        f"The derivative {name}, and the differentiated cosine series of f. The thin curves are its first four terms."
    )
    return Illustration(observation, Plot(unit_axis("x"), Axis(name), layers, caption=Caption(note)), rows)


BOUNDARY_VALUES = Step(
    label="Boundary values",
    claim="If f is in the cosine space, then f′ and f‴ vanish at 0 and 1.",
    formula=[r"f'(0)=f'(1)=0,", r"f'''(0)=f'''(1)=0"],
    notation="The subscript cos marks the norm of the cosine space.",
    idea="An odd derivative of a cosine is a sine, and these sines vanish at both ends of the interval.",
    derivation=[
        (
            "By definition, a function in the cosine space is a cosine series with a finite norm.",
            r"f(x)=a_0+\sum_{k\ge1}a_k\sqrt2\cos(\pi kx),",
            COSINE_NORM + r"<\infty",
        ),
        (
            "Differentiate the series term by term. Step 2 shows that this is allowed.",
            r"f'(x)=-\sum_{k\ge1}a_k\sqrt2\,\pi k\sin(\pi kx),",
            r"f'''(x)=\sum_{k\ge1}a_k\sqrt2\,(\pi k)^3\sin(\pi kx)",
        ),
        ("Every term vanishes at 0 and at 1, because k is an integer.", r"\sin(0)=\sin(\pi k)=0"),
    ],
    illustrate=_show_sine_series,
)


def _show_cauchy_schwarz(example: Function) -> Illustration:
    a = _coefficients(example)
    sums, bounds = np.cumsum(np.abs(a) * K**3), np.sqrt(np.cumsum((a * K**4) ** 2) * np.pi**2 / 6)
    layers = [
        Series("bound", K, bounds, OLIVE.line("dashed"), "the bound from the norm"),
        Series("sizes", K, sums, PURPLE.line(width=3), "Σ k³|aₖ|"),
    ]
    verdict = "diverge, because the cosine norm of this f is infinite" if _violated_order(example) else "converge"
    observation: Paragraph = [
        "The ",
        Mark("sum", PURPLE.colour),
        " and its ",
        Mark("bound", OLIVE.colour),
        f" both {verdict}.",
    ]
    rows = [
        Row("", "Σ k³|aₖ|", sums[-1], f"{TERMS} terms", 2),
        Row("≤", "the Cauchy–Schwarz bound", bounds[-1], f"{TERMS} terms", 2),
    ]
    across, up = Axis("number of terms", log=True, column="terms"), Axis("partial sum", log=True, column="sum so far")
    caption = Caption("The two sides of the Cauchy–Schwarz inequality, as more terms are included.")
    return Illustration(observation, Plot(across, up, layers, caption=caption), rows)


TERM_BY_TERM = Step(
    label="Convergence",
    claim="If f is in the cosine space, its series may be differentiated three times, and f is in the Sobolev space.",
    formula=[
        r"\sum_{k\ge1}k^3|a_k|<\infty,",
        r"{\Vert f\Vert}_{\mathrm{sob}}\le2\pi^4\,{\Vert f\Vert}_{\cos}",
    ],
    notation=NORMS,
    idea="A series may be differentiated term by term if the differentiated series converges uniformly. A finite "
    "cosine norm makes the coefficients decay fast enough for that.",
    derivation=[
        ("By assumption, the cosine norm is finite.", COSINE_NORM + r"<\infty"),
        (
            "The terms of the third derivative are bounded for all x. The terms of the lower derivatives obey the "
            "same bound.",
            r"|a_k\sqrt2\,(\pi k)^3\sin(\pi kx)|\le\sqrt2\,\pi^3k^3|a_k|",
        ),
        (
            "By the Cauchy–Schwarz inequality these bounds have a finite sum, so the convergence is uniform.",
            r"\sum_{k\ge1}k^3|a_k|\le\sqrt{\sum_{k\ge1}k^8a_k^2}\,\sqrt{\sum_{k\ge1}k^{-2}}",
            r"\le\frac{\pi}{\sqrt6}{\Vert f\Vert}_{\cos}",
        ),
        (
            "Differentiating a fourth time gives a series that converges in L², because its coefficients (πk)⁴aₖ "
            "have a finite sum of squares. Integrating that series gives f‴, so f⁽⁴⁾ exists in L². Parseval’s "
            "identity now bounds the derivative of each order τ from 1 to 4.",
            r"\int_0^1(f^{(\tau)})^2=\sum_{k\ge1}(\pi k)^{2\tau}a_k^2",
            r"\le\pi^8\sum_{k\ge1}k^8a_k^2",
        ),
        (
            "The square of a mean is at most the mean of the square, so these integrals bound the Sobolev norm.",
            SOBOLEV_NORM,
            r"\le a_0^2+4\pi^8\sum_{k\ge1}k^8a_k^2\le4\pi^8{\Vert f\Vert}_{\cos}^2",
        ),
    ],
    illustrate=_show_cauchy_schwarz,
)


def _rows_by_parts(example: Function, count: int) -> list[Row]:
    """Return the coefficient a₂, followed by its value after each of the first `count` integrations by parts."""
    direct = math.sqrt(2) * cosine_integral(partial(example.values, 0), FREQUENCY)
    rows = [Row("", "the coefficient a₂", direct, "by quadrature", FIRST_STEP_BY_PARTS)]
    for times in range(1, count + 1):
        boundary, rest = lemmas.integrate_by_parts(example.f, FREQUENCY, times)
        name = f"boundary terms + the integral with {primed('f', times)}"
        terms = " + ".join(number(term, 2) for term in (*boundary, rest)).replace("+ −", "− ")
        rows.append(Row("=", name, sum(boundary) + rest, terms, FIRST_STEP_BY_PARTS + times - 1))
    return rows


def _show_boundary_term(times: int, example: Function) -> Illustration:
    """Draw the product whose values at 0 and 1 give the boundary term of integration number `times`."""
    factor, name = "sin" if times % 2 else "cos", primed("f", times - 1)
    values = example.values(times - 1)
    product = values * getattr(np, factor)(np.pi * FREQUENCY * GRID)
    layers = [
        Series("zero", [0, 1], 0, GREY.line("dotted", 1.5), guide=True),
        Series("slope", GRID, values, GREY.line(), name),
        Series("product", GRID, product, PURPLE.line(width=3.5), f"{name} · {factor}({FREQUENCY}πx)"),
        Series("ends", [0, 1], product[[0, -1]], RING, "the product at 0 and 1", called="its ends"),
    ]
    if times % 2:
        verdict = f"The sine makes both values 0, whatever the boundary values of {name} are."
    elif term := lemmas.integrate_by_parts(example.f, FREQUENCY, times).boundary[-1]:
        verdict = f"This f violates the condition on {name}, so a boundary term of {number(term, 2)} remains."
    else:
        verdict = f"Both values are 0, because {name} vanishes at 0 and 1."
    observation: Paragraph = [
        "The boundary term is proportional to the difference between the ",
        Mark("two boundary values", RED.colour),
        " of the ",
        Mark("product", PURPLE.colour),
        f" in the figure. {verdict}",
    ]
    caption = Caption(f"The derivation’s product in square brackets, for the frequency k = {FREQUENCY}.")
    plot = Plot(unit_axis("x"), Axis("value"), layers, caption=caption)
    return Illustration(observation, plot, _rows_by_parts(example, times))


BY_PARTS_ONCE = Step(
    label="By parts, once",
    claim="For the converse, let f be in odd-bdry0. One integration by parts expresses aₖ in terms of f′.",
    formula=[r"a_k=-\frac{\sqrt2}{\pi k}\int_0^1f'(x)\sin(\pi kx)\,dx"],
    notation="Here k is a positive integer.",
    idea="The cosine norm is finite if the coefficients aₖ decay fast enough. Each integration by parts divides by πk, "
    "but it also produces a boundary term, which we must show to be 0.",
    derivation=[
        ("Start from the definition of the cosine coefficient.", r"a_k=\sqrt2\int_0^1f(x)\cos(\pi kx)\,dx"),
        (
            "Integrate by parts: integrate the cosine, and differentiate f.",
            r"a_k=\frac{\sqrt2}{\pi k}[f(x)\sin(\pi kx)]_0^1",
            r"-\frac{\sqrt2}{\pi k}\int_0^1f'(x)\sin(\pi kx)\,dx",
        ),
        ("The boundary term is 0 for every f, because the sine vanishes at 0 and 1.", r"\sin(0)=\sin(\pi k)=0"),
    ],
    illustrate=partial(_show_boundary_term, 1),
)
BY_PARTS_TWICE = Step(
    label="By parts, twice",
    claim="A second integration by parts expresses aₖ in terms of f″, because f′ vanishes at 0 and 1.",
    formula=[r"a_k=-\frac{\sqrt2}{(\pi k)^2}\int_0^1f''(x)\cos(\pi kx)\,dx"],
    notation=IN_ODD_BDRY0,
    idea="This boundary term contains a cosine, which is not 0 at the ends of the interval. So here we need the "
    "boundary condition on f′.",
    derivation=[
        ("Start from the result of step 3.", *BY_PARTS_ONCE.formula),
        (
            "Integrate by parts: integrate the sine, and differentiate f′.",
            r"a_k=\frac{\sqrt2}{(\pi k)^2}[f'(x)\cos(\pi kx)]_0^1",
            r"-\frac{\sqrt2}{(\pi k)^2}\int_0^1f''(x)\cos(\pi kx)\,dx",
        ),
        (
            "The boundary term is 0, because f′ vanishes at 0 and 1.",
            r"[f'(x)\cos(\pi kx)]_0^1",
            r"=({-1})^kf'(1)-f'(0)=0",
        ),
    ],
    illustrate=partial(_show_boundary_term, 2),
)
BY_PARTS_THREE_TIMES = Step(
    label="By parts, 3 times",
    claim="A third integration by parts expresses aₖ in terms of f‴, and needs no condition on f″.",
    formula=[r"a_k=\frac{\sqrt2}{(\pi k)^3}\int_0^1f'''(x)\sin(\pi kx)\,dx"],
    notation=IN_ODD_BDRY0,
    idea="In a boundary term, a derivative of even order is always multiplied by a sine. That is why Lemma 1 has "
    "conditions on the odd derivatives only.",
    derivation=[
        ("Start from the result of step 4.", *BY_PARTS_TWICE.formula),
        (
            "Integrate by parts: integrate the cosine, and differentiate f″.",
            r"a_k=-\frac{\sqrt2}{(\pi k)^3}[f''(x)\sin(\pi kx)]_0^1",
            r"+\frac{\sqrt2}{(\pi k)^3}\int_0^1f'''(x)\sin(\pi kx)\,dx",
        ),
        ("The boundary term is 0 for every f, because the sine vanishes at 0 and 1.", r"\sin(0)=\sin(\pi k)=0"),
    ],
    illustrate=partial(_show_boundary_term, 3),
)
BY_PARTS_FOUR_TIMES = Step(
    label="By parts, 4 times",
    claim="A fourth integration by parts expresses aₖ in terms of f⁽⁴⁾, because f‴ vanishes at 0 and 1.",
    formula=[r"a_k=\frac{\sqrt2}{(\pi k)^4}\int_0^1f^{(4)}(x)\cos(\pi kx)\,dx"],
    notation=IN_ODD_BDRY0,
    idea="This boundary term contains a cosine, so we need the boundary condition on f‴. We stop here, because f is "
    "only assumed to have four derivatives.",
    derivation=[
        ("Start from the result of step 5.", *BY_PARTS_THREE_TIMES.formula),
        (
            "Integrate by parts: integrate the sine, and differentiate f‴.",
            r"a_k=-\frac{\sqrt2}{(\pi k)^4}[f'''(x)\cos(\pi kx)]_0^1",
            r"+\frac{\sqrt2}{(\pi k)^4}\int_0^1f^{(4)}(x)\cos(\pi kx)\,dx",
        ),
        (
            "The boundary term is 0, because f‴ vanishes at 0 and 1.",
            r"[f'''(x)\cos(\pi kx)]_0^1",
            r"=({-1})^kf'''(1)-f'''(0)=0",
        ),
    ],
    illustrate=partial(_show_boundary_term, 4),
)


@cached
def _rows_of_norms(example: Function) -> list[Row]:
    cosine, coefficients, highest, sobolev = lemmas.norm_chain(example.f, ALPHA)
    return [
        Row("", "Σ k⁸aₖ²", cosine, "in closed form", 7),
        Row("=", "Σ dₖ²/π⁸", coefficients, "term by term", 7),
        Row("≤", "∫ (f⁽⁴⁾)²/π⁸", highest, "by exact integration", 8),
        Row("≤", "(squared Sobolev norm − a₀²)/π⁸", sobolev, "", 8),
    ]


def _show_coefficients(example: Function) -> Illustration:
    k, violated = K[:32], _violated_order(example)
    rings = replace(OLIVE, marker="circle").dots(16, hollow=True)
    layers = [
        Series("scaled", k, np.abs(_coefficients(example)[:32]) * (np.pi * k) ** ALPHA, PURPLE.dots(), "(πk)⁴|aₖ|"),
        Series("highest", k, np.abs(_coefficients(example, ALPHA)[:32]), rings, "|dₖ|"),
    ]
    verdict = (
        f"They differ, because this f violates the condition on {primed('f', violated)}. Its cosine norm is infinite."
        if violated
        else "They agree at every frequency."
    )
    observation: Paragraph = [
        "Compare the ",
        Mark("scaled coefficients of f", PURPLE.colour),
        " with the ",
        Mark("coefficients of f⁽⁴⁾", OLIVE.colour),
        f". {verdict}",
    ]
    caption = Caption("The cosine coefficients of f, multiplied by (πk)⁴, and those of the fourth derivative of f.")
    plot = Plot(Axis("frequency k", log=True), Axis("absolute value", log=True, column="size"), layers, caption=caption)
    return Illustration(observation, plot, _rows_of_norms(example))


COEFFICIENTS = Step(
    label="The coefficients",
    claim="The cosine norm of f can be computed from the cosine coefficients of f⁽⁴⁾.",
    formula=[r"{\Vert f\Vert}_{\cos}^2=a_0^2+\frac1{\pi^8}\sum_{k\ge1}d_k^2"],
    notation="Here f is any function in odd-bdry0, and dₖ is the k-th cosine coefficient of its fourth derivative.",
    idea="The four integrations by parts have divided aₖ by k⁴. After squaring, this cancels the factor k⁸ in the "
    "cosine norm.",
    derivation=[
        ("Write out the cosine coefficient of the fourth derivative.", r"d_k=\sqrt2\int_0^1f^{(4)}(x)\cos(\pi kx)\,dx"),
        ("By step 6, aₖ is the same integral divided by (πk)⁴.", r"a_k=\frac{d_k}{(\pi k)^4}"),
        (
            "Insert this expression for aₖ into the definition of the cosine norm.",
            COSINE_NORM,
            r"=a_0^2+\frac1{\pi^8}\sum_{k\ge1}d_k^2",
        ),
    ],
    illustrate=_show_coefficients,
)


def _show_bessel(example: Function) -> Illustration:
    rows, k = _rows_of_norms(example), K[:32]
    sums = np.cumsum(_coefficients(example, ALPHA)[:32] ** 2)
    layers: list[Layer] = [
        Series("integral", k[[0, -1]], rows[2].value * np.pi**8, GREY.line("dashed"), "∫ (f⁽⁴⁾)²"),
        Series("sums", k, sums, OLIVE, "partial sums of dₖ²", called="Σ dₖ² so far"),
    ]
    verdict = (
        "Bessel’s inequality still holds, but this f violates the boundary conditions, so the dₖ no longer give its "
        "cosine norm."
        if _violated_order(example)
        else "The partial sums even converge to the integral, because the boundary condition on f‴ makes the mean of "
        "f⁽⁴⁾ equal to 0."
    )
    observation: Paragraph = [
        "The ",
        Mark("partial sums", OLIVE.colour),
        " stay below the ",
        Mark("integral", GREY.colour),
        f". {verdict}",
    ]
    caption = Caption("The two sides of Bessel’s inequality, as more terms are included.")
    plot = Plot(Axis("number of terms", log=True, column="terms"), Axis("sum of squares"), layers, caption=caption)
    return Illustration(observation, plot, rows)


BESSEL = Step(
    label="Bessel’s inequality",
    claim="Every f in odd-bdry0 has a finite cosine norm. This completes the proof. ∎",
    formula=[r"{\Vert f\Vert}_{\cos}^2\le(1+\pi^{-8})\,{\Vert f\Vert}_{\mathrm{sob}}^2"],
    notation=f"{NORMS} The numbers dₖ are the cosine coefficients of f⁽⁴⁾.",
    idea="Bessel’s inequality bounds the coefficients dₖ by an integral that is part of the Sobolev norm. For another "
    "α, integrate by parts α times. The result for several variables follows by taking tensor products.",
    derivation=[
        (
            "The cosines are orthonormal, so Bessel’s inequality applies to f⁽⁴⁾.",
            r"\sum_{k\ge1}d_k^2\le\int_0^1(f^{(4)})^2",
        ),
        (
            "By step 7, the squared cosine norm is a₀² plus the sum of the dₖ² divided by π⁸. Apply Bessel’s "
            "inequality to that sum. The coefficient a₀ is the mean of f.",
            r"{\Vert f\Vert}_{\cos}^2\le\left(\int_0^1f\right)^2+\frac1{\pi^8}\int_0^1(f^{(4)})^2",
        ),
        ("Both integrals are terms of the squared Sobolev norm, whose other terms are non-negative.", SOBOLEV_NORM),
    ],
    illustrate=_show_bessel,
)


def _lab_settings(example: Function) -> Changes:
    function, polynomial = ("typed", example.coefficients) if example.coefficients else ("exp", DEFAULTS["polynomial"])
    return {"view": "cosine", "alpha": ALPHA, "function": function, "polynomial": polynomial}


PROOF = build_proof(
    key="proof-lemma-1",
    label="Lemma 1",
    question="Which functions are in the cosine space?",
    goal="We prove that the half-period cosine space equals the Sobolev space odd-bdry0, for one variable, weight 1 "
    "and α = 4. A function f is in odd-bdry0 if f⁽⁴⁾ is square-integrable, and f′ and f‴ vanish at 0 and 1. We write "
    "aₖ for the k-th cosine coefficient of f, which the statement of Lemma 1 calls f̃(k).",
    statement=statements.LEMMA_1,
    steps=[
        BOUNDARY_VALUES,
        TERM_BY_TERM,
        BY_PARTS_ONCE,
        BY_PARTS_TWICE,
        BY_PARTS_THREE_TIMES,
        BY_PARTS_FOUR_TIMES,
        COEFFICIENTS,
        BESSEL,
    ],
    examples=EXAMPLES,
    example_control="Example f",
    lab=_lab_settings,
)
