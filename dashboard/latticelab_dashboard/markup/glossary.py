"""Define the terms that the page explains when the reader points at them or taps them."""

from typing import NamedTuple

from latticelab_dashboard.settings.declarations import SETTINGS


class Term(NamedTuple):
    """The text of a tooltip, and the spellings in running text that get this tooltip, in upper or lower case."""

    meaning: str
    spellings: tuple[str, ...] = ()


def _term(name: str, meaning: str, *other_spellings: str) -> Term:
    """Return a term that is recognised by its name, by the name with a plural s, and by any other spellings."""
    return Term(meaning, (name, f"{name}s", *other_spellings))


GLOSSARY = {
    # The tooltip of a control is the `doc` of its setting. It has no spellings, because a word in a text needs a
    # definition rather than help with a control.
    **{key: Term(str(setting.doc)) for key, setting in SETTINGS.items()},
    # The pin button and the tiles in the row of numbers, under their own keys
    "pin": _term(
        "Pin",
        "A pin is a saved copy of the current settings. The Weights and Convergence tabs compare each pin with the "
        "settings that you choose later.",
        "pinned",
    ),
    "count": Term(
        "This number counts the different points at which the integration rule evaluates the function. A point that "
        "occurs several times is counted once."
    ),
    "shift-averaged": Term(
        "The search for the generating vector tries to make this number small. The number is the root mean square of "
        "the worst-case error over all random shifts of the lattice. It is always computed for the plain rule in the "
        "Sobolev space with α = 1."
    ),
    "error": _term(
        "Worst-case error",
        "The worst-case error e^wor is the largest integration error that a rule makes among all functions of norm at "
        "most 1 in a chosen space of functions. The norm measures the size of a function, and is large when the "
        "function or its derivatives are large.",
    ),
    "bound": Term(
        "This number is a proved upper bound: the worst-case error is never larger. The bound is usually much cheaper "
        "to compute than the error itself."
    ),
    # Points and rules. Each rule has its name in the library as its key.
    "cube": _term(
        "Unit cube",
        "The unit cube is the set of all points whose coordinates all lie between 0 and 1. In two dimensions it is "
        "called the unit square.",
        "unit square",
    ),
    "qmc": _term(
        "Quasi-Monte Carlo",
        "A quasi-Monte Carlo (QMC) method approximates an integral by the average of the function at carefully chosen "
        "points. These points are spread more uniformly than random points.",
        "QMC",
    ),
    "lattice": _term(
        "Lattice rule",
        "A lattice rule approximates an integral by the average of the function at N points. A vector z of integers "
        "defines the points. For n = 0, …, N − 1, point number n is n·z/N, with only the fractional part of each "
        "coordinate kept.",
    ),
    "lattice-points": _term(
        "Lattice",
        "A lattice is a regular pattern of N points, which is defined by a vector z of integers. For n = 0, …, N − 1, "
        "point number n is n·z/N, with only the fractional part of each coordinate kept. It is also called a rank-1 "
        "lattice, because one vector generates all its points.",
        "rank-1 lattice",
        "rank-1 lattices",
    ),
    "generating-vector": _term(
        "Generating vector",
        "A generating vector is a list z of integers that defines a lattice of N points. For n = 0, …, N − 1, point "
        "number n is n·z/N, with only the fractional part of each coordinate kept.",
    ),
    "integrated-function": _term("Integrand", "The integrand is the function that is integrated."),
    "plain": _term(
        "Plain rule",
        "The plain rule approximates an integral by the average of the function at the points of a lattice, which is "
        "a regular pattern of points. The word “plain” means that the points are used unchanged.",
        "plain lattice",
    ),
    "tent": _term(
        "Tent-transformed rule",
        "The tent-transformed rule, or tent rule, starts from a lattice, which is a regular pattern of points. The "
        "rule replaces every coordinate x of every point by 1 − |2x − 1|, and averages the function at the new points. "
        "This replacement usually reduces the integration error for smooth functions that are not periodic.",
        "tent rule",
        "tent-transformed lattice rule",
        "tent-transformed lattice rules",
    ),
    "tent-map": _term(
        "Tent transformation",
        "The tent transformation is the function φ(x) = 1 − |2x − 1|. Its graph rises from 0 to 1 and returns to 0. "
        "For any function f on [0, 1], the function f(φ(x)) has the same integral as f, and takes equal values at x = "
        "0 and x = 1.",
        "tent map",
    ),
    "symmetrized": _term(
        "Symmetrized rule",
        "The symmetrized rule averages a function over the points of a lattice and all their reflections. A reflection "
        "replaces x by 1 − x in some of the coordinates of a point. Symmetrization means this averaging over "
        "reflections. Each additional coordinate doubles the number of reflections.",
        "symmetrization",
        "symmetrized lattice rule",
    ),
    "reflection": _term(
        "Reflection",
        "The reflection of a number x in [0, 1] is 1 − x. A reflection of a point replaces some of its coordinates in "
        "this way. For example, (0.8, 0.3), (0.2, 0.7) and (0.8, 0.7) are reflections of the point (0.2, 0.3).",
    ),
    "multiplicity": _term(
        "Multiplicity",
        "The multiplicity of a point is the number of times that the point occurs in a list of points. An average "
        "over the list counts the point that many times.",
    ),
    "projection": _term(
        "Projection",
        "A projection keeps some coordinates of every point and drops the other coordinates. For example, the "
        "projection of the point (x₁, x₂, x₃) onto the first two coordinates is (x₁, x₂).",
    ),
    "evaluation": _term(
        "Function evaluation",
        "A function evaluation is the computation of the value of a function at one point. The number of evaluations "
        "measures the cost of an integration method.",
        "evaluations",
    ),
    "fractional-part": _term(
        "Fractional part",
        "The fractional part of a number is the number minus the largest integer that does not exceed it. For example, "
        "the fractional part of 2.7 is 0.7.",
    ),
    "modulo": _term(
        "Modulo",
        "A number taken modulo N is its remainder after division by N. For example, 17 modulo 5 is 2. Modulo 1, only "
        "the fractional part is kept, so 1.3 becomes 0.3.",
    ),
    "coprime": _term(
        "Coprime",
        "Two integers are coprime if their greatest common divisor is 1. For example, 4 and 9 are coprime, but 4 and "
        "6 are not.",
    ),
    "parity": _term(
        "Parity",
        "The parity of an integer says whether the integer is even or odd. For example, 3 and 7 have the same parity.",
        "parities",
    ),
    "fibonacci": _term(
        "Fibonacci lattice",
        "A Fibonacci lattice is a very uniform set of N points in the unit square. It uses two consecutive Fibonacci "
        "numbers M < N, such as 55 and 89. For n = 0, …, N − 1, point number n consists of the fractional parts of "
        "n/N and nM/N.",
    ),
    "fibonacci-number": _term(
        "Fibonacci number",
        "The Fibonacci numbers are 1, 1, 2, 3, 5, 8, 13, …. After the first two, each number is the sum of the two "
        "numbers before it.",
    ),
    "embedded": _term(
        "Embedded vector",
        "An embedded vector is one list of integers that defines good integration points for several sizes, such as "
        "1024, 2048 and 4096 points. Each larger point set contains the smaller sets, so function values can be "
        "reused.",
    ),
    "monte-carlo": _term(
        "Monte Carlo",
        "The Monte Carlo method approximates an integral by the average of the function at N independent random "
        "points. The typical error decays like 1/√N.",
    ),
    "sobol": _term(
        "Sobol’",
        "Sobol’ points are uniformly spread integration points in the unit cube. The coordinates of point number n are "
        "computed from the digits of the integer n, written in base 2. With N points, the integration error for a "
        "smooth function decays almost like 1/N.",
    ),
    "sobol-order-2": _term(
        "Order-2 Sobol’",
        "Sobol’ points are uniformly spread integration points that are computed from digits in base 2. The variant of "
        "order 2 merges the digits of two coordinates into one coordinate. For smooth functions, its error with N "
        "points decays almost like 1/N².",
        "Sobol’ points of order 2",
    ),
    "paper": _term(
        "The paper",
        "This page accompanies the paper “Lattice rules in non-periodic subspaces of Sobolev spaces” by Goda, Suzuki "
        "and Yoshiki. The lemmas and theorems on this page have the same numbers as in the paper.",
    ),
    # Fourier analysis
    "mode": _term(
        "Fourier mode",
        "A Fourier mode is a function exp(2πi k·x) of the point x, where k is a fixed vector of integers. The real "
        "part cos(2πk·x) is also called a Fourier mode. If k ≠ 0, the mode has the integral 0 over the unit cube, in "
        "which every coordinate of x runs from 0 to 1.",
    ),
    "frequency": _term(
        "Frequency",
        "The frequency says how fast a cosine or a Fourier mode oscillates. For example, cos(2πkx) has the frequency "
        "k. A function of several variables has one frequency for each variable, and these numbers form a vector.",
        "frequencies",
    ),
    "fourier": _term(
        "Fourier coefficient",
        "A Fourier series writes a function of x as a sum of terms c·exp(2πikx), with one term for each integer k. "
        "The factor c is the Fourier coefficient for that k. The coefficients of a smooth periodic function decay "
        "fast as |k| grows.",
    ),
    "fourier-series": _term(
        "Fourier series",
        "A Fourier series writes a function as a sum of sines and cosines, each multiplied by a coefficient.",
    ),
    "double-series": _term(
        "Double cosine series",
        "A double cosine series is a Fourier series in two variables x and y. For each pair of integers k and ℓ, the "
        "series has a term cos(2πkx)·cos(2πℓy), multiplied by a coefficient c(k, ℓ).",
        "double series",
    ),
    "half-period": _term(
        "Half-period cosine",
        "A half-period cosine is a function cos(πkx), where k is a positive integer. Between x = 0 and x = 1, this "
        "function completes k half periods. For odd k, its values at 0 and 1 differ.",
    ),
    "cosine-coefficient": _term(
        "Cosine coefficient",
        "A function f on [0, 1] can be written as a constant plus a series of the functions √2·cos(πkx), for k = 1, "
        "2, …. The factors in this series are the cosine coefficients of f. Coefficient number k is the integral of "
        "f(x)·√2·cos(πkx) from 0 to 1.",
    ),
    "dual": _term(
        "Dual lattice",
        "The dual lattice is the set of integer vectors k for which the function exp(2πi k·x) equals 1 at every "
        "lattice point x. These vectors are called dual vectors. For a lattice with N points and the generating vector "
        "z, a vector k is a dual vector if k·z is a multiple of N. The dual lattice of a lattice P is written as P "
        "with the superscript ⊥.",
        "dual vector",
        "dual vectors",
    ),
    "zaremba": _term(
        "Zaremba’s index",
        "Zaremba’s index ρ measures the quality of a lattice in two dimensions, and a larger index is better. Consider "
        "the non-zero frequencies (k₁, k₂) whose Fourier modes the lattice integrates wrongly. For each of these "
        "frequencies, compute the product max(1, |k₁|)·max(1, |k₂|). The index is the smallest of these products.",
        "Zaremba index",
    ),
    "cross": _term(
        "Hyperbolic cross",
        "A hyperbolic cross is the set of frequencies (k₁, k₂) for which max(1, |k₁|)·max(1, |k₂|) is at most a given "
        "number, called the size of the cross. The set looks like a cross along the two axes, and a figure shows its "
        "boundary as a curve. For a smooth periodic function, the Fourier coefficients are small at all frequencies "
        "outside a large cross.",
    ),
    "periodic": _term(
        "Periodic",
        "A function f on [0, 1] is called periodic if f(0) = f(1), so that its graph can be repeated without a jump. "
        "For a smooth periodic function, each derivative also takes equal values at 0 and 1.",
    ),
    "periodic-extension": _term(
        "Periodic extension",
        "The periodic extension of a function f on [0, 1] repeats the graph of f on [1, 2], on [2, 3], and so on. The "
        "extension has jumps if f(0) ≠ f(1).",
    ),
    "absolute-convergence": _term(
        "Absolute convergence",
        "A series converges absolutely if the sum of the absolute values of its terms is finite. The terms can then be "
        "added in any order.",
        "absolutely convergent",
        "converge absolutely",
        "converges absolutely",
    ),
    "parseval": _term(
        "Parseval’s identity",
        "Expand a function in a Fourier series, or in another orthonormal basis. Parseval’s identity says that the "
        "integral of the squared function equals the sum of the squared absolute values of the coefficients.",
    ),
    "bessel": _term(
        "Bessel’s inequality",
        "Bessel’s inequality concerns the coefficients of a function f with respect to orthonormal functions, such as "
        "√2·cos(πkx) for k = 1, 2, …. The sum of the squares of these coefficients is at most the integral of f².",
    ),
    "jensen": _term(
        "Jensen’s inequality",
        "On this page, Jensen’s inequality is the following fact about non-negative numbers and an exponent between 0 "
        "and 1. The power of their sum is at most the sum of their powers. For example, √(a + b) ≤ √a + √b.",
    ),
    "partial-sum": _term(
        "Partial sum",
        "A partial sum of an infinite series is the sum of its first terms, up to a chosen index.",
    ),
    "zeta": _term(
        "Riemann zeta function",
        "The Riemann zeta function is ζ(t) = 1 + 1/2ᵗ + 1/3ᵗ + …. This sum is finite for t > 1, and tends to infinity "
        "as t decreases to 1.",
        "zeta function",
    ),
    "kink": _term(
        "Kink",
        "A kink is a point at which a function is continuous but its derivative jumps. For example, |x| has a kink at "
        "x = 0.",
    ),
    "bernoulli": _term(
        "Bernoulli polynomial",
        "The Bernoulli polynomials are B₁(x) = x − ½, B₂(x) = x² − x + ⅙, and so on. The polynomial Bₙ has the degree "
        "n, and its integral from 0 to 1 is 0. The scaled polynomial Bₙ/n! is written bₙ.",
    ),
    "euler-maclaurin": _term(
        "Euler–Maclaurin formula",
        "The Euler–Maclaurin formula gives the error that results when an integral over [0, 1] is replaced by an "
        "average at equally spaced points. The main terms of the formula contain the differences f(1) − f(0), f′(1) − "
        "f′(0), and so on, where f is the integrated function.",
    ),
    # Function spaces. Each of the seven spaces has its name in the library as its key.
    "function-space": _term(
        "Function space",
        "A function space is a set of functions that share a property, such as having two derivatives. Sums and "
        "multiples of these functions belong to the same space.",
    ),
    "smoothness": _term(
        "Smoothness",
        "The smoothness α of a function says how many times the function can be differentiated. A function of several "
        "variables must allow α derivatives in every variable at the same time.",
    ),
    "norm": _term(
        "Norm",
        "A norm measures the size of a function, as a length measures the size of a vector. The norm of a function f "
        "is written ‖f‖. The norms on this page are large when the function or its derivatives are large.",
    ),
    "sobolev-norm": _term(
        "Sobolev norm",
        "The Sobolev norm is the measure of the size of a function in the Sobolev space. It is computed from integrals "
        "of the function and of its derivatives up to the order α.",
    ),
    "cosine-norm": _term(
        "Cosine norm",
        "The cosine norm is the measure of the size of a function in the half-period cosine space. It is computed from "
        "the coefficients of the function in a series of the cosines cos(πkx). The coefficients with a large k count "
        "most.",
    ),
    "cauchy-schwarz": _term(
        "Cauchy–Schwarz inequality",
        "The Cauchy–Schwarz inequality says that |⟨f, g⟩| ≤ ‖f‖·‖g‖. In words, the absolute value of an inner product "
        "is at most the product of the two norms.",
    ),
    "orthonormal": _term(
        "Orthonormal basis",
        "An orthonormal basis is a list of functions that act like perpendicular unit vectors. Each has the norm 1, "
        "and any two of them have the inner product 0. Every function in the space is a series of multiples of these "
        "functions.",
    ),
    "inner-product": _term(
        "Inner product",
        "An inner product assigns a number ⟨f, g⟩ to two functions f and g, as the dot product does to two vectors. "
        "The square root of ⟨f, f⟩ measures the size of f, and is called the norm of f.",
    ),
    "rkhs": _term(
        "Reproducing kernel Hilbert space",
        "A Hilbert space of functions has an inner product, which works like the dot product of vectors. A reproducing "
        "kernel Hilbert space also has a function K(x, y) of two points, called its kernel. For a fixed y, the kernel "
        "is a function of x that lies in the space. The inner product of this function with any function f in the "
        "space equals the value f(y).",
        "RKHS",
    ),
    "kernel": _term(
        "Reproducing kernel",
        "A kernel, or reproducing kernel, is a function K(x, y) of two points that determines a space of functions and "
        "its norm. The values of K at all pairs of a rule’s points give the rule’s worst-case error. This is the "
        "largest integration error among the functions of norm at most 1 in the space.",
        "kernel",
        "kernels",
    ),
    "transformed-kernel": _term(
        "Transformed kernel",
        "A kernel K(x, y) is a function from which the worst-case error of a set of points can be computed. The "
        "transformed kernel applies a rule’s transformation to both x and y. For the tent transformation φ, it is "
        "K(φ(x), φ(y)). For symmetrization, it is the average of K(x, y), K(1 − x, y), K(x, 1 − y) and K(1 − x, 1 − "
        "y).",
        "tent-transformed kernel",
        "symmetrized kernel",
    ),
    "slice": _term(
        "Slice",
        "A slice of a function K(x, y) is the function of x that results when y is held fixed. The slice is written "
        "K(·, y), where the dot marks the place of the variable x.",
    ),
    "square-integrable": _term(
        "Square-integrable",
        "A function is square-integrable if the integral of its square is finite. Such a function may have jumps.",
    ),
    "mixed-derivatives": _term(
        "Mixed derivative",
        "A mixed derivative is a partial derivative with respect to several variables. For example, ∂²f/∂x₁∂x₂ "
        "differentiates the function f once in x₁ and once in x₂.",
    ),
    "vanish": _term(
        "Vanish",
        "A function vanishes at a point if its value there is 0. A term of a formula vanishes if it equals 0.",
        "vanishes",
    ),
    "odd-derivatives": _term(
        "Odd derivative", "An odd derivative is a derivative of odd order, such as the first or the third derivative."
    ),
    "boundary-condition": _term(
        "Boundary condition",
        "A boundary condition is a requirement on a function at the ends of the interval [0, 1]. Two examples for a "
        "function f are f(0) = f(1) and f′(0) = 0.",
    ),
    "tensor-product": _term(
        "Tensor product",
        "A tensor product builds a space of functions of several variables from spaces of functions of one variable. "
        "In two variables, the new space contains all products f(x₁)·g(x₂), where f and g come from the original "
        "spaces. The new space also contains sums of such products, and limits of these sums.",
    ),
    "kor": _term(
        "Korobov space",
        "A Korobov space is a set of smooth periodic functions. There is one such space for each value of a number α, "
        "called the smoothness. A function belongs to the space if its Fourier coefficients decay fast enough. The "
        "larger the smoothness α is, the faster these coefficients must decay.",
    ),
    "cos": _term(
        "Half-period cosine space",
        "The half-period cosine space is a set of functions that are series of the cosines cos(πkx), for k = 0, 1, 2, "
        "…. There is one such space for each value of a number α, called the smoothness. The larger α is, the faster "
        "the coefficients of the series must decay. The functions in the space need not be periodic.",
        "cosine space",
    ),
    "kor+cos": _term(
        "Korobov + cosine space",
        "The Korobov + cosine space combines two spaces of functions. In one variable x, each of its functions is the "
        "sum of a smooth periodic function and a series of the cosines cos(πkx) with fast-decaying coefficients. In "
        "several variables, the space is built from products of such functions.",
        "Korobov + cosine",
    ),
    "sob": _term(
        "Sobolev space",
        "The Sobolev space with smoothness α contains the functions that can be differentiated α times in every "
        "variable, also in several variables at once. The square of each of these derivatives must have a finite "
        "integral. The functions need not be periodic.",
        "unanchored Sobolev space",
    ),
    "sob-odd+alpha": _term(
        "Sobolev (odd + α)",
        "“Sobolev (odd + α)”, or just “odd + α”, is the name of a space of functions, and not a sum. The space is a "
        "part of the Sobolev space, whose functions have α derivatives. Each derivative whose order is odd and at most "
        "α − 2 must take equal values at 0 and 1. For α ≤ 2 there is no such derivative, so the space is the whole "
        "Sobolev space.",
        "odd + α",
        "subspace odd + α",
    ),
    "sob-odd": _term(
        "Sobolev (odd)",
        "The space called “Sobolev (odd)”, or just “odd”, is a part of the Sobolev space, whose functions have α "
        "derivatives. In this part, each derivative whose order is odd and below α must take equal values at 0 and 1. "
        "The functions themselves need not be odd functions.",
        "subspace odd",
        "“odd”",
    ),
    "sob-odd-bdry0": _term(
        "Sobolev (odd-bdry0)",
        "The space called “Sobolev (odd-bdry0)”, or just “odd-bdry0”, is a part of the Sobolev space, whose functions "
        "have α derivatives. In this part, each derivative whose order is odd and below α must be zero at 0 and 1. The "
        "name abbreviates “odd derivatives are 0 on the boundary”.",
        "odd-bdry0",
    ),
    "embedding": _term(
        "Embedding",
        "A space A of functions is embedded in a space B if two conditions hold. First, every function f in A also "
        "lies in B. Second, the size of f measured by the norm of B is at most C times the size of f measured by the "
        "norm of A. The constant C must be the same for all f. The embedding is strict if B contains more functions "
        "than A.",
    ),
    "equivalent": _term(
        "Equivalent norms",
        "A norm measures the size of a function. Two norms are equivalent if their ratio stays between two positive "
        "constants for all non-zero functions. These constants may depend on the number of variables.",
        "norm equivalence",
    ),
    # Weights and error bounds
    "weights": _term(
        "Weight",
        "A weight is a number γ ≥ 0 that says how important a coordinate, or a set of coordinates, is. A small weight "
        "for one coordinate expresses the assumption that the function depends only weakly on that coordinate. The "
        "weight of a set, such as {1, 2}, says how important the terms are that combine all its coordinates, such as "
        "x₁·x₂.",
    ),
    "product-weights": _term(
        "Product weight",
        "With product weights, each coordinate j has a number γⱼ that says how important the coordinate is. The "
        "weight of a set of coordinates is the product of their numbers. For example, the pair of coordinates 1 and 3 "
        "has the weight γ₁·γ₃.",
    ),
    "pod": _term(
        "POD weight",
        "POD stands for “product and order dependent”. A POD weight says how important a set of coordinates is. The "
        "weight is a product with one factor γⱼ for each coordinate j in the set. The product has one more factor Γ, "
        "which depends only on the number of coordinates in the set.",
        "POD",
    ),
    "general-weights": _term(
        "General weight",
        "A weight is a number that says how important a set of coordinates is. With general weights, this number is "
        "chosen separately for each set.",
    ),
    "adjusted-weights": _term(
        "Adjusted weight",
        "A weight says how important a set of coordinates is. The adjusted weight is this weight, multiplied by a "
        "constant once for each coordinate in the set. The error bounds of Theorems 2 and 3 use adjusted weights.",
    ),
    "fitted-weights": _term(
        "Fitted weight",
        "A weight says how important a coordinate is. Fitted weights are estimated from values of the function that is "
        "integrated. A coordinate gets a large weight if changing that coordinate changes the function strongly.",
    ),
    "tractability": _term(
        "Tractability",
        "Tractability means that integration stays affordable as the number s of variables grows. More exactly, the "
        "number of function values needed to make the error smaller than a given number ε grows at most like a power "
        "of 1/ε times a power of s.",
        "tractable",
    ),
    "strong-tractability": _term(
        "Strong tractability",
        "Strong tractability means that the cost of integration has a bound that is independent of the number of "
        "variables. More exactly, the number of function values needed to make the error smaller than a given number ε "
        "is at most a constant times a power of 1/ε.",
        "strongly tractable",
    ),
    "cbc": _term(
        "CBC",
        "A lattice of integration points is defined by a list of integers z₁, z₂, …, with one integer for each "
        "coordinate. The component-by-component (CBC) construction chooses these integers one at a time. Each step "
        "keeps the earlier integers, and chooses the next integer so that a measure of the integration error is "
        "smallest.",
        "component-by-component",
    ),
    "criterion": _term(
        "Criterion",
        "The criterion is a number that measures the quality of a set of integration points. A smaller value is "
        "better. The search for good points compares its candidates by this number.",
    ),
    "korobov-bound": _term(
        "Korobov bound",
        "The Korobov bound is a proved upper bound on the worst-case error of an integration rule. The bound is "
        "computed from the error of the same lattice for smooth periodic functions. These functions form the Korobov "
        "space, which gives the bound its name.",
    ),
    "middle": _term(
        "Middle bound",
        "Theorems 2 and 3 each give two upper bounds on the worst-case error of a rule. The larger bound is called the "
        "Korobov bound. The smaller bound is called the middle bound, because it lies between the error and the "
        "Korobov bound.",
    ),
    "guarantee": _term(
        "CBC’s guarantee",
        "The component-by-component (CBC) construction is a search for good integration points. Its guarantee is an "
        "upper bound on the resulting error that is known before the search starts. The guarantee is proved for a "
        "prime number of points.",
    ),
    "rate": _term(
        "Rate of convergence",
        "The rate of convergence says how fast the error decays as the number N of points grows. For example, the rate "
        "N⁻² means that the error is at most a constant times 1/N². Doubling N then divides this bound by 4.",
        "rates of convergence",
        "convergence rate",
        "rate",
        "rates",
    ),
    "almost": _term(
        "Almost like",
        "An error decays “almost like 1/N²” if it is at most a constant times 1/Nʳ for every exponent r below 2, such "
        "as r = 1.99. The constant may depend on r. The phrase has the same meaning for other powers of N.",
    ),
    "logarithms": _term(
        "Powers of log N",
        "With N points, an integration error often decays like a power of 1/N times a factor such as (log N)³. This "
        "factor grows more slowly than any positive power of N. For moderate N, the factor still makes the error decay "
        "visibly more slowly than the power of 1/N alone.",
    ),
    "slope": _term(
        "Slope",
        "The slope of a function at a point is its derivative. On logarithmic axes, the slope of a whole curve is the "
        "slope of the straight line that best matches the curve. For example, slope −2 means that the curve decays "
        "like 1/N², where N is the number on the horizontal axis.",
        "fitted slope",
        "fitted slopes",
        "log–log slope",
    ),
    "no-slope": _term(
        "No measurable slope",
        "The slope of a curve on logarithmic axes is measured by fitting a straight line to its points. This curve "
        "has too few usable points for such a fit. The fit leaves out points outside its range, and values that are 0 "
        "or too small to compute accurately.",
    ),
    # Statistics
    "shift": _term(
        "Random shift",
        "A random shift adds the same random vector to all integration points, and keeps the fractional part of each "
        "coordinate. Each shift gives a new estimate of the integral. The spread of several such estimates shows how "
        "large the error is.",
    ),
    "average-over-shifts": _term(
        "Shift-averaged error",
        "A random shift adds the same random vector to all lattice points, and keeps the fractional part of each "
        "coordinate. Each shift gives a point set with its own worst-case error. To obtain the shift-averaged error, "
        "square this error, average the square over all shifts, and take the square root.",
    ),
    "runs": _term(
        "Random run",
        "A random run is one application of an integration method, with newly drawn random numbers. Each run gives "
        "one estimate of the integral.",
    ),
    "scrambled": _term(
        "Scrambled Sobol’",
        "Sobol’ points are uniformly spread integration points in the unit cube. Scrambling writes each coordinate of "
        "each point in base 2, and changes the digits at random. The changes are made in such a way that the points "
        "stay uniformly spread.",
        "scrambling",
    ),
    "uniform": _term(
        "Uniformly distributed",
        "A random point is uniformly distributed if it is equally likely to fall in any two regions of the same size.",
    ),
    "expected-value": _term(
        "Expected value",
        "The expected value of a random quantity is the value that its average approaches over many independent "
        "repetitions.",
    ),
    "unbiased": _term(
        "Unbiased",
        "A random estimate is unbiased if it is correct on average. The mean of many independent unbiased estimates "
        "approaches the true value.",
    ),
    "median": _term(
        "Median",
        "The median is the middle value of a sorted list. Half of the values lie below the median, and half lie above "
        "it.",
    ),
    "variance": _term(
        "Variance",
        "The variance measures how much a quantity varies. The variance is the average of the squared difference "
        "between the quantity and its mean value.",
    ),
    "interaction": _term(
        "Interaction",
        "An interaction is a term of a function in which the effect of one coordinate depends on the values of other "
        "coordinates. For example, x₁·x₂ contains an interaction of x₁ and x₂, but x₁ + x₂ does not.",
    ),
    "deviation": _term(
        "Standard deviation",
        "The standard deviation measures how far values typically lie from their mean. Its square is the average of "
        "the squared distances from the mean. When the standard deviation is estimated from R random results, the sum "
        "of the squared distances is divided by R − 1 instead of R.",
    ),
    "standard-error": _term(
        "Standard error",
        "The standard error estimates how far the mean of R independent results typically lies from the true value. "
        "The standard error equals the standard deviation of the results divided by √R.",
    ),
    "rms": _term(
        "Root mean square",
        "The root mean square measures the typical size of several values. To compute it, average the squares of the "
        "values, and take the square root of this average.",
        "root-mean-square",
    ),
    "error-bar": _term(
        "Error bar",
        "An error bar is a range around an estimate. This range contains the true value with high probability.",
    ),
    "interval": _term(
        "95% interval",
        "A 95% confidence interval is a range around the mean of several random estimates. If the whole experiment is "
        "repeated many times, about 95% of these ranges contain the true value. The range describes the accuracy of "
        "the mean. A single estimate is less accurate than the mean, and often lies outside the range.",
        "confidence interval",
    ),
    "normal": _term(
        "Normal distribution",
        "The normal distribution is the bell-shaped probability distribution. An average of many independent random "
        "values usually has approximately this distribution.",
        "normally distributed",
    ),
    "student": _term(
        "Student’s distribution",
        "Student’s distribution is a bell-shaped probability distribution that is wider than the normal distribution. "
        "Error bars use Student’s distribution when the spread of the results is estimated from only a few results.",
        "Student’s t-distribution",
    ),
    "sensitivity": _term(
        "Sensitivity",
        "The total Sobol’ index of a coordinate, also called the sensitivity, says how strongly a function depends on "
        "that coordinate. The index is the fraction of the function’s variance that is caused by the coordinate. This "
        "fraction includes terms such as x₁·x₂, which combine the coordinate with other coordinates.",
        "sensitivities",
        "Sobol’ index",
        "Sobol’ indices",
    ),
    # Numerical computation
    "quadrature": _term(
        "Quadrature",
        "Quadrature means computing an integral numerically, as a weighted sum of function values. The checks on this "
        "page use enough values to verify a formula to many digits.",
    ),
    "gauss": _term(
        "Gauss rule",
        "A Gauss rule approximates an integral by a weighted sum of the function values at n special points. The "
        "result is exact for every polynomial of degree below 2n.",
    ),
    "residual": _term(
        "Residual",
        "The residual measures how far a computed equation or inequality is from holding. It is the difference between "
        "the two sides, divided by their size. For an inequality that holds, the residual is 0.",
    ),
    "tolerance": _term(
        "Tolerance",
        "A numerical check passes if the relative difference between the two sides of a formula is at most the "
        "tolerance. Small differences are expected, because a computer rounds numbers and cuts off infinite series.",
    ),
    "float64": _term(
        "Float64",
        "Float64 is the usual format in which a computer stores real numbers. This format keeps about 16 significant "
        "digits.",
    ),
    "eigenvalue": _term(
        "Eigenvalue",
        "A number λ is an eigenvalue of a matrix A if Av = λv for some non-zero vector v.",
    ),
    "logarithmic": _term(
        "Logarithmic axis",
        "On a logarithmic axis, equal distances stand for equal factors, so 1, 10 and 100 are equally spaced. If both "
        "axes are logarithmic, a power such as 1/N² appears as a straight line.",
        "logarithmic axes",
        "logarithmic scale",
    ),
    "condition": _term(
        "Condition number",
        "The condition number of a matrix is the largest factor by which relative errors can grow when a linear "
        "system with this matrix is solved. If the condition number is 10¹⁶, a solution computed with 16 digits may "
        "have no correct digit.",
    ),
    "transpose": _term(
        "Transpose",
        "The transpose of a matrix is the matrix with its rows and columns exchanged.",
    ),
    "vandermonde": _term(
        "Vandermonde",
        "A Vandermonde matrix is a square matrix in which each row consists of the powers 1, t, t², … of one number t. "
        "The matrix is invertible if every row uses a different number t.",
    ),
}
