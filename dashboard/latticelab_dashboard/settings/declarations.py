"""Declare every setting once, with its type, limits, default, label and tooltip.

Controls, links, the fields of `Settings` and the tables in docs/settings.md are all derived from these declarations. A
setting's name is its key in links, and links leave out default values, so neither a name nor a default may change.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple, cast

import param

from latticelab.files import (
    parse_coefficients,
    parse_numbers,
    parse_sets,
    parse_vector,
    parse_weights,
)
from latticelab.integration import FIGURE_2, INTEGRANDS, Formula, parse_constant
from latticelab.lemmas import EXAMPLE_FUNCTIONS, MAX_Q, parse_polynomial
from latticelab.rules import RULES
from latticelab.support import short_repr, suggest_options
from latticelab_dashboard.settings.parameters import MAX_TEXT, Choice, Flag, Integer, Number, Setting, Text
from latticelab_dashboard.settings.pins import MAX_PINS, NAME, SEPARATOR, clean_name, parse_query, split_pins
from latticelab_dashboard.settings.problem import (
    FACTORIAL,
    MAX_N,
    MAX_S,
    PROBLEM_KEYS,
    Problem,
    Values,
    parse_orders,
    problem_from,
)


def _check_way_back(text: str) -> None:
    if not re.fullmatch(r"[\w-]+:[0-9]{1,2}", text):
        raise ValueError(f"{short_repr(text)} is not a lesson and a position: write it like folding:3.")


def _check_answers(text: str) -> None:
    names = parse_query(text)
    if not names or not all(name.partition(".")[2] in FIGURE_KEYS for name in names):
        raise ValueError(f"{short_repr(text)} is not a list of answers: write it like exercise-vector.a=5.")


def _check_pins(text: str) -> None:
    if len(split_pins(text)) > MAX_PINS:
        raise ValueError(f"There can be at most {MAX_PINS} pins: remove one first.")
    for pin in split_pins(text):
        parse_pin(pin)


def _check_before(text: str) -> None:
    if not (texts := parse_query(text)) or not texts.keys() <= set(PROBLEM_KEYS):
        raise ValueError(f"{short_repr(text)} is not a list of previous settings: write it like p=3.")
    cleaned(texts)


def _check_coordinates(text: str) -> None:
    chosen = set(parse_numbers(text))
    if not 2 <= len(chosen) <= MAX_CHOSEN or not chosen <= set(range(1, MAX_S + 1)):
        raise ValueError(f"{short_repr(text)} is not 2 to {MAX_CHOSEN} coordinates: write them like 1, 2, 5.")


def parse_wave(text: str) -> tuple[int, int]:
    """Parse a frequency (k₁, k₂), or return (0, 0) for empty text.

    Both numbers are integers, so a comma is always a separator and never a decimal mark.
    """
    numbers = parse_numbers(text.replace(",", ", ") or "0, 0")
    if [number.denominator for number in numbers] != [1, 1]:
        raise ValueError(f"{short_repr(text)} is not a frequency: give two integers.")
    return int(numbers[0]), int(numbers[1])


MAX_CHOSEN = 6
MAX_SHIFT = 0.99
SPACE_NAMES = {
    "kor": "Korobov",
    "cos": "Cosine",
    "kor+cos": "Korobov + cosine",
    "sob": "Sobolev",
    "sob-odd+alpha": "Sobolev (odd + α)",
    "sob-odd": "Sobolev (odd)",
    "sob-odd-bdry0": "Sobolev (odd-bdry0)",
}
# The names of the spaces in DataFrames. They are released, so they stay the same when a name on the page changes.
SPACE_NAMES_IN_FRAMES = SPACE_NAMES | {"sob-odd-bdry0": "Sobolev (flat ends)"}
PROFILES = {
    "power": "Power decay, γⱼ = c·j⁻ᵖ",
    "geometric": "Geometric, γⱼ = c·qʲ",
    "constant": "All equal, γⱼ = c",
    "list": "A typed list",
    "pod": "Product and order (POD)",
    "general": "General, set by set",
}
_FAMILIES = {"primes": "Primes", "powers": "2ᵐ", "fibonacci": "Fibonacci"}
_SOURCES = {
    "cbc": "CBC construction",
    "shift-averaged": "CBC, shift-averaged error",
    "fibonacci": "Fibonacci",
    "korobov": "Korobov: powers of a",
    "typed": "Typed, or from a file",
}
_FUNCTIONS = {key: exhibit.label for key, exhibit in EXAMPLE_FUNCTIONS.items()} | {"typed": "A typed polynomial"}
_INTEGRANDS = {key: family.label for key, family in INTEGRANDS.items()} | {"formula": "A typed formula"}
_PANELS = {"1": "Figure 1"} | {f"2{letter}": f"2{letter}" for letter in FIGURE_2}
_CHECKS = {
    "lemma-3": "Lemma 3: the coefficients c^φ",
    "tent-coefficients": "Remark 3: c^φ for any α",
    "lemma-4": "Lemma 4: the dual lattice",
    "lemma-5": "Lemma 5: a tent-transformed sine",
    "theorem-2": "Theorem 2: the error bounds",
    "tent-bound": "Theorem 2: the constant 58/3",
    "tent-dual-sum": "Theorem 2: the sum over the dual lattice",
    "theorem-3": "Theorem 3: the error bounds",
    "sym-coefficients": "Theorem 3: the coefficients c^sym",
    "sym-bound": "Theorem 3: the constant 6",
    "sym-dual-sum": "Theorem 3: the sum over the dual lattice",
    "count": "Remark 4: the number of symmetrized points",
    "reproducing": "Kernels: the reproducing property",
    "ends": "Kernels: the boundary conditions",
    "definite": "Kernels: positive eigenvalues",
    "mean": "Kernels: the integral is 1",
}


class FigureParameters(param.Parameterized):
    """The settings that a figure can read."""

    rule = Choice[str](
        "tent",
        {rule: rule for rule in RULES},
        buttons=True,
        label="Rule",
        doc="A rule estimates an integral by the average of the function at a set of points. The plain rule uses the "
        "lattice points unchanged. The tent rule replaces every coordinate x of these points by 1 − |2x − 1|. The "
        "symmetrized rule adds all reflected points, in which some coordinates x are replaced by 1 − x.",
    )
    alpha = Number[float](
        2,
        bounds=(0.5, 8),
        inclusive_bounds=(False, True),
        softbounds=(1, 8),
        box=True,
        label="Smoothness α",
        doc="The number α says how smooth the functions are assumed to be. For an integer α, the functions can be "
        "differentiated α times in every variable. A larger α often makes the integration error decay faster as the "
        "number N of points grows, but not for every rule and space. For example, the worst-case error of the tent "
        "rule in the Sobolev space never decays faster than 1/N².",
    )
    space = Choice[str](
        "auto",
        {"auto": "Best suited to the rule"} | SPACE_NAMES,
        label="Space",
        doc="This menu chooses the set of functions for which the largest integration error is computed. Such a set "
        "is called a function space. The option “Best suited to the rule” selects a space for which the error of the "
        "chosen rule is proved to decay fast. For example, this option selects the Korobov space of smooth periodic "
        "functions for the plain rule.",
    )
    family = Choice[str](
        "primes",
        _FAMILIES,
        buttons=True,
        label="Kind of N",
        doc="This setting chooses which values are offered for the number N of points. When N is prime, it is proved "
        "that a computer search finds good points. Powers of 2 are convenient when the number of points is doubled "
        "repeatedly. Fibonacci numbers give very uniform points in two dimensions.",
    )
    n = Integer(
        127,
        bounds=(2, MAX_N),
        softbounds=(2, 4096),
        box=True,
        label="Points N",
        doc="N is the number of points in the lattice. More points need more computing time, and usually give a "
        "smaller integration error.",
    )
    s = Integer(
        4,
        bounds=(1, MAX_S),
        softbounds=(1, 20),
        box=True,
        label="Dimension s",
        doc="The dimension s is the number of variables of the function that is integrated. Each variable runs from 0 "
        "to 1.",
    )
    profile = Choice[str](
        "power",
        PROFILES,
        label="Weights",
        doc="The weight γⱼ says how important coordinate number j is. A small weight expresses the assumption that "
        "the function depends only weakly on that coordinate. This menu chooses the formula for the weights.",
    )
    c = Number[float](
        1,
        bounds=(0, 1e100),
        softbounds=(0.05, 3),
        step=0.05,
        box=True,
        label="Scale c",
        doc="The weight γⱼ says how important coordinate number j is. Every γⱼ is proportional to the scale c. The "
        "weight of a set of coordinates contains one factor γⱼ for each coordinate in the set. Doubling c therefore "
        "multiplies the weight of a pair by 4, and the weight of a set of three coordinates by 8.",
    )
    p = Number[float](
        2,
        bounds=(0, 12),
        softbounds=(0, 6),
        step=0.1,
        box=True,
        label="Decay p",
        doc="The weight γⱼ says how important coordinate number j is, and is proportional to 1/jᵖ. A larger exponent p "
        "makes the later coordinates less important. At p = 0, all coordinates are equally important.",
    )
    q = Number[float](
        0.5,
        bounds=(0.01, 2),
        softbounds=(0.05, 1),
        step=0.05,
        box=True,
        label="Ratio q",
        doc="Each coordinate has a weight, which says how important the coordinate is. Each weight is q times the "
        "weight of the previous coordinate.",
    )
    gammas = Text(
        "1, 1/4, 1/9, 1/16",
        parse_weights,
        pasted=True,
        label="Weights γ₁, γ₂, …",
        doc="Enter one weight for each coordinate, such as 1, 1/4, 0.1. A larger weight marks a more important "
        "coordinate. You can also paste the weights, or read them from a file.",
    )
    ranked = Flag(
        label="CBC takes the largest weight first",
        doc="The component-by-component (CBC) construction builds the lattice one coordinate at a time, and the "
        "coordinates that come first usually get the most uniform points. With this option, the construction starts "
        "with the coordinate that has the largest weight, and continues in order of decreasing weight.",
    )
    orders = Text(
        FACTORIAL,
        parse_orders,
        pasted=True,
        label="Order weights Γ₁, Γ₂, …, or l!",
        doc="The weight of a set of coordinates has a factor that depends only on the number of coordinates in the "
        "set. This factor is Γ₁ for single coordinates, Γ₂ for pairs, and so on. Type the factors as numbers. You can "
        "instead type a power of a factorial, such as “(l!)^1.3”, where the letter l stands for the number of "
        "coordinates. If numbers come before such a power, the power is used for all larger sets.",
    )
    factors = Text(
        "",
        parse_weights,
        optional=True,
        pasted=True,
        label="Weights γ₁, γ₂, … (empty: c·j⁻ᵖ)",
        doc="The weight of a set of coordinates contains one factor γⱼ for each coordinate j in the set. Type these "
        "factors here. If this box is empty, γⱼ = c·j⁻ᵖ, with the scale c and the decay p that you have set.",
    )
    sets = Text(
        "1: 1; 2: 1/2; 3: 1/4; 4: 1/8; 1,2: 1/2; 2,3: 1/8; 1,4: 1/8",
        parse_sets,
        pasted=True,
        label="Weights of the sets",
        doc="Enter a weight for each set of coordinates, to say how important the set is. For example, “1,2: 0.5” "
        "gives the pair of coordinates 1 and 2 the weight 0.5. A set that is not listed has the weight 0.",
    )
    source = Choice[str](
        "cbc",
        _SOURCES,
        label="Generating vector z",
        doc="The generating vector z is the list of integers that defines the lattice points. This menu chooses how z "
        "is found. The two CBC (component-by-component) options choose the integers one at a time. The first option "
        "makes a bound on the worst-case error small. The second option makes the error small on average when all "
        "points are shifted by a random vector. The Fibonacci option is meant for two dimensions. The Korobov option "
        "uses the powers of one integer.",
    )
    a = Integer(
        12,
        bounds=(1, MAX_N - 1),
        softbounds=(1, 126),
        box=True,
        label="Korobov’s a",
        doc="The lattice points are defined by a list of integers. Korobov’s method uses the list 1, a, a², …, where "
        "a is the integer that you set here. Each power is replaced by its remainder after division by the number of "
        "points.",
    )
    z = Text(
        "1, 29, 54, 61",
        parse_vector,
        pasted=True,
        label="z₁, z₂, …",
        doc="The generating vector z is a list of integers z₁, z₂, … that defines a lattice of N points. For n = 0, "
        "…, N − 1, point number n is n·z/N, with only the fractional part of each coordinate kept.",
    )

    pins = Text(
        "",
        _check_pins,
        optional=True,
        separator=SEPARATOR,
        limit=4 * MAX_TEXT,
        label="Pins",
        doc="A pin is a saved copy of the settings. You can keep up to four pins. The Weights and Convergence tabs "
        "compare the pins with the current settings.",
    )

    against = Choice[str](
        "before",
        {"before": "The previous settings"}
        | {str(k): f"Pin {k}" for k in range(1, MAX_PINS + 1)}
        | {"nothing": "Nothing"},
        label="Compare with",
        doc="This menu chooses a second lattice to compare with the current lattice. “The previous settings” selects "
        "the lattice that you had before your last change. You can also choose a pin, which is a copy of the settings "
        "that you saved with the Pin button. With “Nothing”, the figure shows only the current lattice.",
    )
    before = Text(
        "",
        _check_before,
        optional=True,
        limit=4 * MAX_TEXT,
        label="Previous settings",
        doc="This setting stores the values that your last change replaced, such as p=3. The page adds these values "
        "to its links, so that a link shows the same comparison.",
    )
    coordinates = Text(
        "",
        _check_coordinates,
        optional=True,
        label="Coordinates shown",
        doc="Enter two to six coordinates, such as 1, 2, 5. The figure plots the points for every pair of these "
        "coordinates. If this box is empty, the figure uses the two coordinates chosen for the horizontal and vertical "
        "axes, and adds the coordinates that have the largest weights.",
    )
    across = Integer(
        1,
        bounds=(1, MAX_S),
        at_most_s=True,
        label="Horizontal axis",
        doc="This setting chooses the first of two coordinates to look at. A plot of the points shows this coordinate "
        "on its horizontal axis.",
    )
    up = Integer(
        2,
        bounds=(1, MAX_S),
        at_most_s=True,
        label="Vertical axis",
        doc="This setting chooses the second of two coordinates to look at. A plot of the points shows this coordinate "
        "on its vertical axis.",
    )
    fold = Number[float](
        0,
        bounds=(0, 1),
        step=0.02,
        label="Fold",
        doc="This slider moves every coordinate x of every point gradually to 1 − |2x − 1|. This map is called the "
        "tent transformation. At the value 0 the points are unchanged, and at the value 1 they are fully transformed.",
    )
    shift_across = Number[float](
        0.3,
        bounds=(0, MAX_SHIFT),
        step=0.01,
        label="Horizontal shift",
        doc="This number is the horizontal part of the shift Δ. The number is added to the horizontal coordinate of "
        "every point. A point that leaves the square on the right comes back on the left.",
    )
    shift_up = Number[float](
        0.2,
        bounds=(0, MAX_SHIFT),
        step=0.01,
        label="Vertical shift",
        doc="This number is the vertical part of the shift Δ. The number is added to the vertical coordinate of every "
        "point. A point that leaves the square at the top comes back at the bottom.",
    )
    wave = Text(
        "",
        parse_wave,
        optional=True,
        label="Frequency k",
        doc="Enter two integers k₁ and k₂. The figure draws the Fourier mode with the frequency k = (k₁, k₂). If this "
        "box is empty, the figure uses the frequency that contributes most to the integration error.",
    )
    any_wave = Flag(
        label="Any frequency",
        doc="Normally, you can choose only a frequency in the dual lattice, whose Fourier mode equals 1 at every "
        "lattice point. This option also allows all other frequencies. The Fourier mode of any other frequency has the "
        "average 0 over the lattice points, and 0 is also its exact integral.",
    )
    component = Integer(
        2,
        bounds=(1, MAX_S),
        at_most_s=True,
        label="Component j",
        doc="The component-by-component (CBC) construction chooses the integers z₁, z₂, … that define the lattice, "
        "one at a time. Step j chooses zⱼ and keeps the earlier integers fixed. This setting selects the step that is "
        "shown.",
    )

    transformed = Flag(
        label="Apply the rule’s transformation",
        doc="The chosen rule transforms the lattice points before it uses them. This option applies the same "
        "transformation to both arguments x and y of the kernel K(x, y). For the tent rule, x becomes 1 − |2x − 1|, "
        "and y changes in the same way. For the symmetrized rule, K(x, y) becomes the average of K(x, y), K(1 − x, y), "
        "K(x, 1 − y) and K(1 − x, 1 − y).",
    )
    y = Number[float](
        0.3,
        bounds=(0, 1),
        step=0.01,
        label="Slice at y",
        doc="The kernel K(x, y) is a function of two arguments. This slider fixes the second argument y. The "
        "resulting function of x is called a slice.",
    )
    y_across = Number[float](
        0.2,
        bounds=(0, 1),
        step=0.01,
        label="Point y, horizontal",
        doc="The kernel K(x, y) is a function of two points. The figures draw K as a function of x, with the point y "
        "fixed. This slider sets the horizontal coordinate of y. You can also click in a figure to choose y.",
    )
    y_up = Number[float](
        0.8,
        bounds=(0, 1),
        step=0.01,
        label="Point y, vertical",
        doc="The kernel K(x, y) is a function of two points. The figures draw K as a function of x, with the point y "
        "fixed. This slider sets the vertical coordinate of y. You can also click in a figure to choose y.",
    )
    row = Integer(
        1,
        bounds=(1, 16),
        label="Row ℓ",
        doc="Each coefficient c(k, ℓ) of the series depends on two frequencies k and ℓ. This slider fixes ℓ. The "
        "filled dots show the coefficients for this ℓ as a function of k.",
    )
    terms = Integer(
        3,
        bounds=(1, 48),
        label="Terms",
        doc="The infinite series is cut off after finitely many terms. This slider sets the highest frequency that is "
        "kept.",
    )

    axis = Choice[str](
        "n",
        {"n": "N", "evaluations": "Evaluations"},
        buttons=True,
        label="Cost measured in",
        doc="This setting chooses what the horizontal axis counts. “N” counts the points of the lattice before any "
        "transformation. “Evaluations” counts the different points at which a rule needs the value of the function. "
        "Without a random shift, the points of the tent rule coincide in pairs, so this rule needs only about N/2 "
        "evaluations. With a random shift, the tent rule needs N evaluations. For the symmetrized rule, each "
        "additional coordinate doubles the number of evaluations.",
    )
    reach = Integer(
        12,
        bounds=(6, 20),
        label="Up to log₂ N",
        doc="This slider sets the largest number N of points on the curves. For example, the value 12 means that N "
        "goes up to about 2¹² = 4096. A larger value takes longer to compute.",
    )

    function = Choice[str](
        "flat",
        _FUNCTIONS,
        label="Function f",
        doc="This menu chooses the function f on which the statement is tested. The names B₂, B₃, … stand for the "
        "Bernoulli polynomials, such as B₂(x) = x² − x + ⅙.",
    )
    polynomial = Text(
        "0, 0, 3, -2",
        parse_polynomial,
        label="Coefficients of 1, x, x², …",
        doc="Enter the coefficients of your polynomial, starting with the constant term. For example, 0, 0, 3, -2 "
        "means 3x² − 2x³.",
    )
    violation = Number[float](
        0,
        bounds=(0, 1),
        step=0.05,
        label="Add to f′(0)",
        doc="This slider changes the function f so that its derivative at x = 0 increases by the chosen amount. Use "
        "the slider to see what happens when the condition f′(0) = 0 is violated.",
    )
    seed = Integer(
        0,
        bounds=(0, 99),
        label="Seed",
        doc="The seed is the starting value of the random number generator. The same seed always gives the same "
        "figure.",
    )
    split_f = Choice[str](
        "odd",
        {"odd": "Bernoulli", "typed": "Typed"},
        buttons=True,
        label="Polynomial f",
        doc="This setting chooses the function f that is split into two parts. “Bernoulli” builds f from the "
        "Bernoulli polynomials of odd degree, such as x − ½. “Typed” uses a polynomial that you enter.",
    )
    split_even = Number[float](
        0,
        bounds=(0, 2),
        step=0.1,
        label="Add b₂",
        doc="This slider adds a multiple of the polynomial b₂(x) = (x² − x + ⅙)/2 to the function f. The derivative "
        "of b₂ takes different values at 0 and 1. Lemma 2 assumes that f′(0) = f′(1), so adding a non-zero multiple of "
        "b₂ violates this assumption.",
    )
    split_q = Integer(
        1,
        bounds=(0, MAX_Q),
        label="Last term q",
        doc="The figures subtract a sum of cosines from the function f, and call the result g₁. The cosines are "
        "numbered from 0 to q, and this slider sets q. They are chosen so that g₁ and its derivatives of order 2, 4, "
        "…, 2q each take equal values at 0 and 1.",
    )
    split_a = Text(
        "1, 2, 3, 4, 5, 6, 7, 8, 9",
        parse_coefficients,
        label="Coefficients aₖ",
        doc="The function f is the sum a₀b₁ + a₁b₃ + a₂b₅ + …, where bₙ is the Bernoulli polynomial of degree n "
        "divided by n!. Enter the numbers a₀, a₁, … here. Numbers that you leave out are 0.",
    )
    floats = Flag(
        label="Solve in float64",
        doc="The coefficients of the cosines are found by solving a system of linear equations. This option solves "
        "the system in ordinary computer arithmetic, which keeps about 16 digits. Rounding errors then grow quickly "
        "with the number of cosines.",
    )
    printed = Flag(
        label="Solve as printed",
        doc="The coefficients of the cosines are found by solving a system of linear equations. The paper prints the "
        "matrix of this system with its rows and columns exchanged. This option uses the printed matrix instead of "
        "the correct matrix.",
    )
    derivative = Integer(
        0,
        bounds=(0, 2 * MAX_Q + 2),
        label="Derivative τ",
        doc="The number τ is the order of the derivative that is drawn. Order 0 means the function itself.",
    )
    check = Choice[str](
        "lemma-3",
        _CHECKS,
        label="Statement",
        doc="This menu chooses the mathematical statement that is tested. The test computes the two sides of the "
        "statement by independent methods, and compares the results.",
    )
    broken = Flag(
        label="Break its hypothesis",
        doc="This option tests the statement on an example that violates an assumption of the statement. You can then "
        "see whether the check fails.",
    )

    integrand = Choice[str | Callable[..., Any]](
        "f1",
        _INTEGRANDS,
        takes_callable=True,
        label="Integrand",
        doc="This menu chooses the integrand, which is the function to be integrated. Some views show its formula. In "
        "the formula for the mass of an aircraft wing, yⱼ is coordinate number j, rescaled to the range of a physical "
        "quantity. In the formulas of the Genz test functions, aⱼ and uⱼ are fixed numbers. If a formula contains Φ⁻¹, "
        "this symbol is the inverse of the standard normal distribution function.",
    )
    c1 = Number[float](
        1.3,
        bounds=(0, 4),
        step=0.1,
        label="Exponent c₁",
        doc="The test function f₁ contains each coordinate raised to the power c₁. If c₁ is not an integer, f₁ can be "
        "differentiated only finitely many times at the points where a coordinate is 0. With a larger c₁, f₁ can be "
        "differentiated more times.",
    )
    c2 = Number[float](
        1,
        bounds=(0, 4),
        step=0.1,
        label="Exponent c₂",
        doc="The test function f₂ is a product of factors that contain fractions. Each denominator contains one "
        "coordinate raised to the power c₂.",
    )
    decay = Number[float](
        2,
        bounds=(0, 5),
        step=0.1,
        label="Decay of ωⱼ",
        doc="The function that is integrated has a coefficient ωⱼ for each coordinate j. The larger ωⱼ is, the more "
        "strongly the function depends on that coordinate. This slider sets how fast ωⱼ decays with j. For example, "
        "the value 2 gives ωⱼ = 1/j².",
    )
    formula = Text(
        "prod(1 + (x^1.3 - 1/2.3)/j^2)",
        Formula,
        wide=True,
        label="Formula",
        doc="Type the function that you want to integrate. Write x1, x2, … for the coordinates. To add one term for "
        "each coordinate, use sum( ), and write x for the coordinate and j for its number. For example, sum(x/j) "
        "means x1/1 + x2/2 + …. In the same way, prod(1 + x) means the product (1 + x1)·(1 + x2)·….",
    )
    exact = Text(
        "",
        partial(parse_constant, s=1),
        optional=True,
        label="Exact integral, if known",
        doc="Enter the exact value of your integral, such as 0.25, pi/4 or (e-1)^s, where s is the number of "
        "variables. Errors are measured against this value. If this box is empty, the page estimates the integral "
        "instead, either with many more points or as the mean of several random estimates.",
    )
    shifts = Integer(
        16,
        bounds=(8, 64),
        label="Random runs",
        doc="This number says how many times each integration method is repeated with new random numbers. Each "
        "repetition is called a run, and gives one estimate of the integral. The spread of these estimates shows how "
        "large the error is.",
    )
    panel = Choice[str](
        "1",
        _PANELS,
        buttons=True,
        label="Figure",
        doc="This setting chooses the figure of the paper that the page recomputes. The options that start with 2 are "
        "the panels of the paper’s Figure 2.",
    )

    stop = Integer(
        0,
        bounds=(0, 60),
        label="Position",
        doc="This number is the position of a chapter’s slider or the step of a proof, counted from 1. The value 0 "
        "means the position at which the lesson opens.",
    )
    example = Integer(
        1,
        bounds=(1, 9),
        label="Example",
        doc="This number selects the example that illustrates a proof. The examples are counted from 1.",
    )
    answers = Text(
        "",
        _check_answers,
        optional=True,
        limit=4 * MAX_TEXT,
        label="Answers",
        doc="This setting stores a student’s answers to the exercises, in a form such as exercise-vector.a=5.",
    )


class Parameters(FigureParameters):
    """All settings: those that figures read, and those that choose the view and its appearance."""

    tab = Choice[str](
        "points",
        {},
        label="Tab",
        doc="The tab selects the topic that is shown. Changing the tab keeps all other settings.",
    )
    view = Choice[str](
        "rules", {}, label="View", doc="The view selects the lesson or the group of figures that is shown."
    )
    back = Text(
        "",
        _check_way_back,
        optional=True,
        label="Lesson to return to",
        doc="This setting stores the lesson from which the lab was opened and the position in that lesson, such as "
        "folding:3.",
    )
    focus = Text(
        "",
        str,
        optional=True,
        label="Enlarged figure",
        doc="This setting names a figure that is enlarged to fill the window. The figure is named by its key, such as "
        "bounds.",
    )
    large = Flag(
        label="Present",
        doc="This option enlarges the figures and the text for a projector. The keys Page Up and Page Down then go to "
        "the previous and the next view.",
    )
    theme = Choice[str](
        "default", {"default": "Light", "dark": "Dark"}, label="Theme", doc="The theme makes the page light or dark."
    )


SETTINGS = {key: cast(Setting, Parameters.param[key]) for key in Parameters.param if key != "name"}
DEFAULTS: dict[str, Any] = {key: setting.default for key, setting in SETTINGS.items()}
FIGURE_KEYS = tuple(key for key in SETTINGS if key in FigureParameters.param)


def cleaned(changes: Values, by_label: bool = False) -> dict[str, Any]:
    """Validate the changes, and convert each value to the form in which it is stored.

    An error names the setting by its key, or with `by_label` by its label on the page. The tab and the view are passed
    through, because the valid ones depend on the catalogue. `Outline` checks them.
    """
    for key in changes.keys() - SETTINGS.keys():
        raise ValueError(f"{short_repr(key)} is not a setting: {suggest_options(key, SETTINGS)}.")
    names = {key: str(SETTINGS[key].label) if by_label else key for key in changes if key not in ("tab", "view")}
    return dict(changes) | {key: SETTINGS[key].clean(name, changes[key]) for key, name in names.items()}


class Pin(NamedTuple):
    """A saved problem: its text in the setting `pins`, its settings, the problem itself, and its name."""

    text: str
    values: Values  # of the problem's keys
    problem: Problem
    name: str  # as the user typed it, so it may be empty
    label: str = ""  # what the page calls it, which `Settings.pinned` chooses


def parse_pin(text: str) -> Pin:
    """Parse the query string of one pin, and raise ValueError unless it describes a valid problem."""
    texts = parse_query(text)
    name = clean_name(texts.pop(NAME, ""))
    if not texts or not texts.keys() <= set(PROBLEM_KEYS):
        raise ValueError(f"{short_repr(text)} is not a pinned setting: write it like rule=tent&alpha=2.")
    values = {key: DEFAULTS[key] for key in PROBLEM_KEYS} | cleaned(texts)
    return Pin(text, values, problem_from(values), name)
