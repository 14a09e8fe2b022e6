"""State the paper's definitions, lemmas, theorems and corollaries, with their hypotheses and the paper's numbers.

A view shows one `Statement` above its figures. Use `combined` if a view needs several. In a formula, each line of the
TeX source is a piece that the page may move to a line of its own, so that long formulas fit on a phone.
"""

from latticelab.spaces import default_space
from latticelab_dashboard.plotting.layout import Clause, ProofStep, Statement
from latticelab_dashboard.settings.snapshot import Settings


def combined(name: str, *parts: Statement, why: str = "") -> Statement:
    """Join statements into one, in which each part after the first is introduced by its own name.

    The result keeps the first part's short proof. `why` is the closing remark that says why the statement matters. By
    default, it consists of the closing remarks of all parts.
    """
    first, *others = parts
    clauses = [*first.clauses]
    for part in others:
        clauses += [Clause(part.words, part.formula, part.name), *part.clauses]
    proofs = tuple(step for part in parts for step in part.proofs)
    why = why or " ".join(part.why for part in parts)
    return first._replace(name=name, why=why, proofs=proofs, clauses=tuple(clauses))


def _pieces(*pieces: str) -> str:
    return "\n".join(pieces)


def _cases(*rows: tuple[str, str]) -> str:
    """Return the TeX of a definition by cases, from pairs of a value and its condition."""
    return r"\begin{cases}" + r"\\".join(f"{value}&{condition}" for value, condition in rows) + r"\end{cases}"


def _space(name: str, parameters: str = r"\alpha,\gamma,s") -> str:
    """Return the paper's symbol for a space, in TeX."""
    return rf"\mathcal{{H}}(K^{{\text{{{name}}}}}_{{{parameters}}})"


def _short_space(name: str) -> str:
    return rf"\mathcal{{H}}^{{\text{{{name}}}}}"


def _error(points: str, space: str) -> str:
    return rf"e^{{\mathrm{{wor}}}}({points};{space})"


_SUM_OVER_SETS = r"\sum_{\emptyset\ne u\subseteq1:s}"
_ANY_LATTICE = (
    "Let N be the number of points, and let s be the dimension. Let the generating vector z be any vector of s "
    "integers between 1 and N − 1."
)

# Lattices and rules

THREE_RULES = Statement(
    "Definition 1: the plain, tent-transformed and symmetrized rules",
    f"{_ANY_LATTICE} The rank-1 lattice P_{{N,z}} consists of the N points n·z/N, where n runs through the integers "
    "from 0 to N − 1. The inner braces in the formula mean that only the fractional part of each coordinate is kept.",
    r"P_{N,z}=\{\,\{nz/N\}\ :\ 0\le n<N\,\}",
    "The s integers in z determine all N points, so a computer can find good points by searching for z.",
    clauses=(
        Clause(
            "Let f be a function on the unit cube, and let P be a list of points, whose length is written |P|. A rule "
            "approximates the integral I(f) of f by the average Q_{P}(f) of f over P. A point that occurs several "
            "times in P is counted each time. For the plain rule, P is the lattice itself.",
            _pieces(r"Q_P(f)=\frac1{|P|}\sum_{x\in P}f(x)", r"\approx I(f)=\int_{[0,1]^s}f(x)\,dx"),
        ),
        Clause(
            "The tent-transformed rule, or tent rule, applies the tent transformation φ to every coordinate of every "
            "lattice point. The rule averages f over the resulting points, which form the set P^φ. A point that "
            "arises several times is counted each time.",
            _pieces(r"\phi(x)=1-|2x-1|,", r"P^\phi_{N,z}=\{\phi(x)\ :\ x\in P_{N,z}\}"),
            "Definition: the tent-transformed rule",
        ),
        Clause(
            "Write 1:s for the set of the coordinates 1, …, s, and let u be a subset of 1:s. The reflection symᵤ "
            "replaces the coordinate xⱼ of a point by 1 − xⱼ, for every j in u. There are 2ˢ subsets u, including the "
            "empty set. The symmetrized rule applies all 2ˢ reflections to every lattice point, and averages f over "
            "the resulting set P^sym. A point that arises several times is counted with its multiplicity.",
            r"P^{\mathrm{sym}}_{N,z}=\bigcup_{u\subseteq1:s}\mathrm{sym}_u(P_{N,z})",
            "Definition: the symmetrized rule",
        ),
    ),
)

# Function spaces

_TENSOR_PRODUCT = Clause(
    "In s dimensions, x and y are points with the coordinates xⱼ and yⱼ, and the kernel is built from K₁ by the "
    "formula below. The symbol 1:s is the set of the coordinates 1, …, s. The sum has one term for each non-empty "
    "subset u of 1:s. Each subset u has a weight γᵤ ≥ 0, which multiplies its term. In the subscript of K, the letter "
    "γ stands for the list of all these weights.",
    _pieces(r"K_{\alpha,\gamma,s}(x,y)=1", rf"+{_SUM_OVER_SETS}\gamma_u\prod_{{j\in u}}(K_1(x_j,y_j)-1)"),
)


def _sobolev_kernel(degrees: str) -> str:
    """Return the kernel in one variable whose Bernoulli polynomials have the `degrees`, given as limits of a sum."""
    return _pieces(
        rf"K_1(x,y)=1+\sum{degrees}\frac{{B_m(x)B_m(y)}}{{(m!)^2}}",
        r"+(-1)^{\alpha+1}\frac{B_{2\alpha}(|x-y|)}{(2\alpha)!}",
    )


def _sobolev_subspace(name: str, condition: str, kernel: Clause, why: str) -> Statement:
    words = (
        f"Let the smoothness α be a positive integer. In one dimension, the subspace “{name}” consists of the "
        "functions f in the Sobolev space that satisfy the boundary condition below. Here f^{(τ)} is the derivative "
        "of f of order τ. The subspace uses the norm of the Sobolev space. The menus and figures call this subspace "
        f"Sobolev ({name})."
    )
    return Statement(f"Definition: the subspace “{name}”", words, condition, why, clauses=(kernel, _TENSOR_PRODUCT))


SPACE_DEFINITIONS = {
    "kor": Statement(
        "Definition: the Korobov space",
        "Let the smoothness α be greater than ½. The Korobov space is defined by its reproducing kernel. The formula "
        "gives the kernel K₁ for functions of one variable, when the weight of that variable is 1. The sum runs over "
        "all non-zero integers h.",
        r"K_1(x,y)=1+\sum_{h\ne0}\frac{e^{2\pi ih(x-y)}}{|h|^{2\alpha}}",
        "With a good lattice of N points, the worst-case error of the plain rule in this space decays almost like "
        "1/N^α.",
        clauses=(
            Clause(
                "A function f of one variable lies in the space if the norm ‖f‖ below is finite. Here f̂(h) is the "
                "Fourier coefficient of f at the frequency h. A finite norm requires these coefficients to decay fast "
                "enough as |h| grows. For an integer α, the norm is finite if and only if two conditions hold. First, "
                "f must have a square-integrable derivative of order α. Second, f and each of its derivatives of order "
                "below α must take equal values at 0 and 1.",
                r"\Vert f\Vert^2=|\hat f(0)|^2+\sum_{h\ne0}|h|^{2\alpha}|\hat f(h)|^2",
            ),
            _TENSOR_PRODUCT,
        ),
    ),
    "cos": Statement(
        "Definition: the half-period cosine space",
        "Let the smoothness α be greater than ½. The half-period cosine space is defined by its reproducing kernel. "
        "The formula gives the kernel K₁ for functions of one variable, when the weight of that variable is 1.",
        r"K_1(x,y)=1+\sum_{k\ge1}\frac{2\cos(\pi kx)\cos(\pi ky)}{k^{2\alpha}}",
        "The functions in the cosine space need not be periodic. With a good lattice of N points, the worst-case "
        "error of the tent rule in this space decays almost like 1/N^α.",
        clauses=(
            Clause(
                "A function f of one variable lies in the space if the norm ‖f‖ below is finite. The numbers f̃(k) are "
                "the cosine coefficients of f. A finite norm requires these coefficients to decay fast enough as k "
                "grows.",
                _pieces(
                    r"\Vert f\Vert^2=\left(\int_0^1f\right)^2+\sum_{k\ge1}k^{2\alpha}\tilde f(k)^2,",
                    r"\tilde f(k)=\sqrt2\int_0^1f(x)\cos(\pi kx)\,dx",
                ),
            ),
            _TENSOR_PRODUCT,
        ),
    ),
    "kor+cos": Statement(
        "Definition: the Korobov + cosine space",
        "Let the smoothness α be greater than ½. In one dimension, the Korobov + cosine space consists of all sums of "
        "a function in the Korobov space and a function in the half-period cosine space. Its kernel K₁ is the average "
        "of the kernels of these two spaces, which are marked by the superscripts “kor” and “cos”.",
        r"K_1(x,y)=\frac12(K_1^{\mathrm{kor}}(x,y)+K_1^{\mathrm{cos}}(x,y))",
        "In two or more dimensions, the Korobov + cosine space also contains products of a function from the Korobov "
        "space and a function from the cosine space, in different variables. An example is sin(2πx₁)·cos(πx₂).",
        clauses=(_TENSOR_PRODUCT,),
    ),
    "sob": Statement(
        "Definition: the Sobolev space",
        "Let the smoothness α be a positive integer. The Sobolev space is defined by its reproducing kernel. The "
        "formula gives the kernel K₁ for functions of one variable, when the weight of that variable is 1. Here Bₘ is "
        "the Bernoulli polynomial of degree m.",
        _sobolev_kernel(r"_{m=1}^\alpha"),
        "Suppose that all weights are positive. Then a function of s variables lies in the Sobolev space if its mixed "
        "derivatives are square-integrable, up to the order α in each variable. The function need not be periodic.",
        clauses=(
            Clause(
                "A function f of one variable lies in the space if it has a square-integrable derivative of order α. "
                "There is no boundary condition. The formula gives the norm ‖f‖, where f^{(τ)} is the derivative of f "
                "of order τ. This norm is called unanchored, because it uses the integrals of the derivatives instead "
                "of their values at a fixed point (an anchor).",
                _pieces(
                    r"\Vert f\Vert^2=\sum_{\tau=0}^{\alpha-1}\left(\int_0^1f^{(\tau)}\right)^2",
                    r"+\int_0^1(f^{(\alpha)})^2",
                ),
            ),
            _TENSOR_PRODUCT,
        ),
    ),
    "sob-odd+alpha": _sobolev_subspace(
        "odd + α",
        r"f^{(\tau)}(0)=f^{(\tau)}(1)\quad\text{for odd }\tau\le\alpha-2",
        Clause(
            "The next formula gives the kernel K₁ for functions of one variable, when the weight of that variable is "
            "1. Here Bₘ is the Bernoulli polynomial of degree m. The sum runs over the odd degrees m below α, and over "
            "m = α.",
            _sobolev_kernel(r"_{m\text{ odd or }m=\alpha}"),
        ),
        "Theorem 3 bounds the error of the symmetrized rule in this subspace. For α ≤ 2, there is no odd order τ ≤ α − "
        "2, so the subspace is the whole Sobolev space.",
    ),
    "sob-odd": _sobolev_subspace(
        "odd",
        r"f^{(\tau)}(0)=f^{(\tau)}(1)\quad\text{for odd }\tau\le\alpha-1",
        Clause(
            "The next formula gives the kernel K₁ for functions of one variable, when the weight of that variable is "
            "1. Here Bₘ is the Bernoulli polynomial of degree m. The sum runs over the odd degrees m ≤ α.",
            _sobolev_kernel(r"_{m\text{ odd}}"),
        ),
        "By Lemma 2, this subspace contains the same functions as the Korobov + cosine space.",
    ),
    "sob-odd-bdry0": _sobolev_subspace(
        "odd-bdry0",
        r"f^{(\tau)}(0)=f^{(\tau)}(1)=0\quad\text{for odd }\tau\le\alpha-1",
        Clause(
            "The next formula, which is not in the paper, gives the kernel K₁ for functions of one variable, when the "
            "weight of that variable is 1. It starts from the kernel K^{odd} of the larger subspace Sobolev (odd). The "
            "column vector g(x) has one entry for each odd order τ < α. This entry is the derivative of K^{odd}(x, y) "
            "of order τ with respect to y, at y = 0. The matrix G contains the inner products of all pairs of these "
            "entries, and the superscript T means the transpose. Subtracting the last term makes K₁ satisfy the "
            "boundary condition. For α = 1, there is no odd order τ < α, so the last term is 0.",
            r"K_1(x,y)=K^{\mathrm{odd}}(x,y)-g(x)^{T}G^{-1}g(y)",
        ),
        "By Lemma 1, this subspace contains the same functions as the half-period cosine space.",
    ),
}

KERNELS = Statement(
    "The reproducing kernel of a space",
    "A reproducing kernel Hilbert space is a space of functions with an inner product ⟨f, g⟩ and a kernel K(x, y). "
    "For a fixed point y, the function x ↦ K(x, y) is called a slice, and is written K(·, y). Every slice lies in the "
    "space. The inner product of any function f in the space with this slice equals the value f(y). This identity is "
    "called the reproducing property.",
    r"\langle f,\ K(\cdot,y)\rangle=f(y)",
    "An integration rule uses only values f(y) of a function, and each value is an inner product of f with a slice of "
    "K. The worst-case error of a rule can therefore be computed from K and the points.",
    argument=(
        "In the Korobov and cosine spaces, K(x, y) is the sum of the products e(x)·e(y), where e runs through a real "
        "orthonormal basis. The inner product ⟨f, K(·, y)⟩ is then the expansion of f in this basis, evaluated at y, "
        "and so equals f(y). In the Sobolev space with smoothness α, write this inner product as integrals, and "
        "integrate by parts α times. The derivative of K(·, y) of order 2α − 1 has a jump at the point y, and this "
        "jump produces the term f(y). The Bernoulli polynomials in K cancel all other terms. The double sum is the "
        "squared norm of the function c₁K(·, p₁) + c₂K(·, p₂) + …, so this sum cannot be negative. Finally, the "
        "integral of a slice equals its inner product with the constant function f = 1. By the reproducing property, "
        "this inner product is f(y) = 1."
    ),
    clauses=(
        Clause(
            "Every reproducing kernel is positive semidefinite. This means that the double sum below is at least 0, "
            "for any finite list of points p₁, p₂, … and any real numbers c₁, c₂, …. The kernels of the paper have one "
            "more property: the integral of every slice equals 1.",
            _pieces(r"\sum_{i,j}c_ic_jK(p_i,p_j)\ge0,", r"\int_{[0,1]^s}K(x,y)\,dx=1"),
        ),
    ),
)


def space_and_kernel(settings: Settings) -> Statement:
    """Return the definition of the space that the settings select, followed by the properties of its kernel."""
    space = default_space(settings.rule, settings.alpha) if settings.space == "auto" else settings.space
    definition = SPACE_DEFINITIONS[space]
    return combined(f"{definition.name}, and its kernel", definition, KERNELS)


WORST_CASE = Statement(
    "Definition: the worst-case error",
    "Let P be the points of a rule, and |P| their number. Let ℋ be a space of functions with a norm ‖f‖. Write "
    "Q_{P}(f) for the average of a function f over P, and I(f) for the integral of f. The integration error for f is "
    "the absolute difference between this average and this integral. The worst-case error e^wor is the largest "
    "integration error among all functions in ℋ whose norm is at most 1. The symbol sup denotes this largest value.",
    _error("P", r"\mathcal{H}") + r"=\sup_{\Vert f\Vert\le1}|Q_P(f)-I(f)|",
    "The worst-case error can be computed exactly from the kernel K and the points, so there is no need to search for "
    "the function with the largest error.",
    argument=(
        "Average the slices K(·, y) over all points y in P, subtract 1, and call the resulting function h. The inner "
        "product of the space satisfies ⟨f, K(·, y)⟩ = f(y) and ⟨f, 1⟩ = I(f). Therefore ⟨f, h⟩ equals the "
        "difference Q_{P}(f) − I(f), and the integration error for f is |⟨f, h⟩|. By the Cauchy–Schwarz inequality, "
        "this error is at most ‖h‖ when ‖f‖ ≤ 1. For the function f* = h/‖h‖, the integration error equals ‖h‖, so ‖h‖ "
        "is the worst-case error. Expanding ‖h‖² = ⟨h, h⟩ gives the formula above for the squared worst-case error."
    ),
    clauses=(
        Clause(
            "Suppose that the space has a reproducing kernel K(x, y) whose integral over x is 1 for every y. Then the "
            "squared worst-case error is the average of K(x, y) − 1 over all pairs of points x and y in P.",
            r"(e^{\mathrm{wor}})^2=\frac1{|P|^2}\sum_{x,y\in P}K(x,y)-1",
        ),
        Clause(
            "The function f* below is called the worst-case integrand for P. Its norm is 1, and its integration error "
            "equals the worst-case error.",
            r"f^*(x)=\frac1{e^{\mathrm{wor}}}\left(\frac1{|P|}\sum_{y\in P}K(x,y)-1\right)",
        ),
    ),
)

# Embeddings

_SAME_FUNCTIONS = (
    "contain the same functions, and have equivalent norms. This statement holds for every dimension s and all weights "
    "γ. In the formula, ℋ(K) is the space with the kernel K, and the superscript of K abbreviates the name of the "
    "space. The sign ⇌ means “has the same functions as, with an equivalent norm”."
)
_COS, _BDRY0, _SUM, _ODD, _ODD_ALPHA, _SOB = map(_short_space, ("cos", "odd-bdry0", "kor+cos", "odd", "odd+α", "sob"))

LEMMA_1 = Statement(
    "Lemma 1: the cosine space and the subspace “odd-bdry0”",
    "Let the smoothness α be a positive integer. The subspace “odd-bdry0” consists of the functions in the Sobolev "
    "space whose derivatives of odd order below α are zero at 0 and 1. In several variables, this must hold for "
    "each variable, whatever values the other variables have. This subspace and the "
    f"half-period cosine space {_SAME_FUNCTIONS}",
    _pieces(_space("cos"), r"\rightleftharpoons " + _space("sob(odd-bdry0)")),
    "Earlier work showed that the error of the tent rule decays fast for functions in the cosine space. The lemma "
    "describes the functions in the cosine space by conditions on their derivatives.",
    (ProofStep("proof-lemma-1"),),
    clauses=(
        Clause(
            "In one dimension, let f be a function in the Sobolev space. Write f̃(k) for its cosine coefficients, and "
            "f^{(τ)} for its derivative of order τ. The function f lies in the cosine space if the sum below is "
            "finite. By the lemma, this sum is finite if and only if every derivative of odd order τ < α is zero at 0 "
            "and 1.",
            _pieces(
                r"\sum_{k\ge1}k^{2\alpha}\tilde f(k)^2<\infty\ \Leftrightarrow",
                r"f^{(\tau)}(0)=f^{(\tau)}(1)=0\ \text{ for odd }\tau<\alpha",
            ),
        ),
    ),
)
LEMMA_2 = Statement(
    "Lemma 2: the Korobov + cosine space and the subspace “odd”",
    "Let the smoothness α be a positive integer. The subspace “odd”, also called Sobolev (odd), consists of the "
    "functions in the Sobolev space whose derivatives of odd order below α take equal values at 0 and 1 in each "
    f"variable. This subspace and the Korobov + cosine space {_SAME_FUNCTIONS}",
    _pieces(_space("kor+cos"), r"\rightleftharpoons " + _space("sob(odd)")),
    "Earlier work showed that the error of the symmetrized rule decays fast for functions in the Korobov + cosine "
    "space. The lemma describes the functions in the Korobov + cosine space by conditions on their derivatives.",
    (ProofStep("proof-lemma-2"),),
    clauses=(
        Clause(
            "In one dimension, let f be a function in the Sobolev space, and write f^{(τ)} for its derivative of order "
            "τ. We want to write f as the sum of a function g₁ in the Korobov space and a function g₂ in the cosine "
            "space. By the lemma, such functions g₁ and g₂ exist if and only if every derivative of f of odd order τ < "
            "α takes equal values at 0 and 1.",
            _pieces(r"f=g_1+g_2\ \Leftrightarrow", r"f^{(\tau)}(0)=f^{(\tau)}(1)\ \text{ for odd }\tau<\alpha"),
        ),
    ),
)
_START_OF_CHAIN = rf"{_COS}\rightleftharpoons {_BDRY0}", rf"\hookrightarrow\ {_SUM}\rightleftharpoons {_ODD}"
THEOREM_1 = Statement(
    "Theorem 1: the embeddings between the spaces",
    "Let all spaces have the same integer smoothness α, the same dimension s and the same positive weights. The "
    "formula below defines an embedding of a space ℋ₁ in a space ℋ₂, which is written with the sign ↪. Here ‖f‖₁ and "
    "‖f‖₂ are the norms of the two spaces, and the constant C is the same for all functions f. The sign ⇌ means that "
    "each of two spaces is embedded in the other. The sign = means that two spaces have the same functions and the "
    "same norm.",
    _pieces(
        r"\mathcal{H}_1\ \hookrightarrow\ \mathcal{H}_2:\quad\mathcal{H}_1\subseteq\mathcal{H}_2\ \text{ and}",
        r"\Vert f\Vert_2\le C\,\Vert f\Vert_1\text{ for all }f\in\mathcal{H}_1",
    ),
    "For α > 1, the Sobolev space is strictly larger than the Korobov + cosine space. This result answers a question "
    "of Dick, Nuyens and Pillichshammer, who had asked whether the two spaces are equal. The theorem does not mention "
    "the Korobov space, which is strictly smaller than the Korobov + cosine space for every α, even for α = 1.",
    (ProofStep("proof-lemma-1", 1, "Proof of Lemma 1"), ProofStep("proof-lemma-2", 1, "Proof of Lemma 2")),
    "Lemmas 1 and 2 give the relations marked ⇌. The subspaces “odd-bdry0”, “odd” and “odd + α” all use the norm of "
    "the Sobolev space. The boundary conditions of each subspace in this list imply the conditions of the next "
    "subspace, which gives the embeddings. Three examples show that the spaces differ for α > 1. The function x − ½ "
    "lies in the subspace “odd”, but not in “odd-bdry0”. The Bernoulli polynomial B₂ lies in the Sobolev space, but "
    "not in “odd”. For even α, the Bernoulli polynomial of degree α lies in “odd + α”, but not in “odd”.",
    clauses=(
        Clause(
            "The superscripts “cos”, “kor+cos” and “sob” stand for the cosine space, the Korobov + cosine space and "
            "the Sobolev space. The other three superscripts name subspaces of the Sobolev space, which are defined by "
            "conditions on the derivatives of odd order below α. In “odd-bdry0”, these derivatives are zero at 0 and "
            "1. In “odd”, they take equal values at 0 and 1. In “odd + α”, only the derivatives of odd order below α − "
            "1 must take equal values. In the menus and figures, the subspace “odd” is called Sobolev (odd), and the "
            "other two subspaces are named in the same way.",
            heading="Notation",
        ),
        Clause(
            "For α = 1, the six spaces below contain the same functions.",
            _pieces(rf"{_COS}\rightleftharpoons {_SUM}\rightleftharpoons {_SOB}", f"={_ODD}={_ODD_ALPHA}={_BDRY0}"),
            "Case 1",
        ),
        Clause(
            "If α is an odd number above 1, the subspaces “odd” and “odd + α” are equal.",
            _pieces(*_START_OF_CHAIN, rf"={_ODD_ALPHA}\ \hookrightarrow\ {_SOB}"),
            "Case 2",
        ),
        Clause(
            "If α is an even number, the subspace “odd” is strictly smaller than the subspace “odd + α”. At α = 2, the "
            "subspace “odd + α” is the whole Sobolev space.",
            _pieces(*_START_OF_CHAIN, rf"\hookrightarrow\ {_ODD_ALPHA}\ \hookrightarrow\ {_SOB}"),
            "Case 3",
        ),
    ),
)

# Series

_COSINES = r"\cos(2\pi kx)\cos(2\pi\ell y)"

LEMMA_3 = Statement(
    "Lemma 3: the cosine series of the tent-transformed kernel",
    "Let K be the kernel of the Sobolev space with smoothness α = 2 for functions of one variable, when the weight of "
    "that variable is 1. Let φ(x) = 1 − |2x − 1| be the tent transformation. Applying φ to both arguments of K gives "
    "the transformed kernel K(φ(x), φ(y)). For all x and y in [0, 1], the transformed kernel minus 1 equals the double "
    "cosine series below, with coefficients c^φ(k, ℓ).",
    _pieces(r"K(\phi(x),\phi(y))-1", rf"=\frac1{{\pi^4}}\sum_{{k,\ell\ge1}}c^\phi(k,\ell){_COSINES}"),
    "In one dimension, the squared worst-case error of the tent rule is the average of the transformed kernel minus 1 "
    "over all pairs of lattice points. Averaging the series term by term turns this squared error into a sum over the "
    "dual lattice.",
    (ProofStep("proof-theorem-2", 2, "Proof of Lemma 3"),),
    clauses=(
        Clause(
            "The formula for a coefficient depends on whether the frequencies k and ℓ are odd or even, and on whether "
            "k = ℓ.",
            r"c^\phi(k,\ell)="
            + _cases(
                (r"\frac1{k^4}\left(\frac{58}3-\frac{32}{\pi^2k^2}\right)", r"k=\ell\text{, odd}"),
                (
                    r"\frac1{k^2\ell^2}\left(\frac{52}3-\frac{16}{\pi^2k^2}-\frac{16}{\pi^2\ell^2}\right)",
                    r"k\ne\ell\text{, both odd}",
                ),
                (r"6/k^4", r"k=\ell\text{, even}"),
                (r"4/(k^2\ell^2)", r"k\ne\ell\text{, both even}"),
                ("0", r"\text{otherwise}"),
            ),
        ),
        Clause(
            "In each of the five cases, the coefficient c^φ(k, ℓ) satisfies the bound below. The proof of Theorem 2 "
            "uses this bound. For α > 2, the transformed kernel has a series of the same form, with other "
            "coefficients. By Remark 3 of the paper, these coefficients decay no faster than the coefficients for α = "
            "2. So the worst-case error of the tent rule in the Sobolev space decays no faster for α > 2 than for α = "
            "2.",
            r"0\le c^\phi(k,\ell)\le\frac{58}{3k^2\ell^2}",
        ),
    ),
)
SYMMETRIZED_SERIES = Statement(
    "The cosine series of the symmetrized kernel",
    "Let the smoothness α be an even integer. Let K be the kernel of the subspace “odd + α” for functions of one "
    "variable, when the weight of that variable is 1. The symmetrized kernel sym[K](x, y) is the average of the four "
    "values K(x, y), K(1 − x, y), K(x, 1 − y) and K(1 − x, 1 − y). The symmetrized kernel minus 1 equals the double "
    "cosine series below, with coefficients c^sym(k, ℓ).",
    _pieces(
        r"\mathrm{sym}[K](x,y)-1",
        rf"=\frac1{{(2\pi)^{{2\alpha}}}}\sum_{{k,\ell\ge1}}c^{{\mathrm{{sym}}}}(k,\ell){_COSINES}",
    ),
    "This series is the main step in the proof of Theorem 3. Its coefficients decay faster when α is larger.",
    (ProofStep("proof-theorem-3", 1, "Proof for the symmetrized kernel"),),
    clauses=(
        Clause(
            "Every coefficient is positive, and is at most 6/(kℓ)^α.",
            _pieces(
                r"c^{\mathrm{sym}}(k,\ell)="
                + _cases((r"6/k^{2\alpha}", r"k=\ell"), (r"4/(k\ell)^\alpha", r"k\ne\ell")),
                r"0\le c^{\mathrm{sym}}(k,\ell)\le\frac6{(k\ell)^\alpha}",
            ),
        ),
    ),
)
BOTH_SERIES = combined(
    "Lemma 3, and the series of the symmetrized kernel",
    LEMMA_3,
    SYMMETRIZED_SERIES,
    why=(
        "The squared worst-case error is computed from the coefficients c^φ for the tent rule, and from c^sym for the "
        "symmetrized rule. Only the frequencies that occur in the dual lattice contribute to the error, and for a good "
        "lattice these frequencies are high. So if the coefficients decay fast, the error also decays fast as the "
        "number of points grows."
    ),
)
LEMMA_4 = Statement(
    "Lemma 4: the average of a Fourier mode over a lattice",
    f"{_ANY_LATTICE} Write P_{{N,z}} for the resulting lattice. For every vector k of s integers, the average of "
    "the Fourier mode exp(2πi k·x) over the lattice points x is either exactly 1 or exactly 0. The average is 1 if "
    "the frequency k lies in the dual lattice, which is defined below.",
    r"\frac1N\sum_{x\in P_{N,z}}e^{2\pi ik\cdot x}=" + _cases(("1", r"k\in P^\perp_{N,z}"), ("0", r"\text{otherwise}")),
    "Every Fourier mode with k ≠ 0 has the integral 0. So the average of such a mode over the lattice equals its "
    "integral, unless k lies in the dual lattice.",
    (ProofStep("proof-theorem-2", 7),),
    clauses=(
        Clause(
            "Consider a lattice with N points and the generating vector z. Its dual lattice consists of the integer "
            "vectors k for which the dot product k·z is a multiple of N. The dual lattice is written P^⊥.",
            r"P^\perp_{N,z}=\{k\in\mathbb{Z}^s\ :\ k\cdot z\equiv0\ (\mathrm{mod}\ N)\}",
            "Definition 2: the dual lattice",
        ),
        Clause(
            "The vectors in the dual lattice are called dual vectors. Let u be a non-empty set of coordinates, and let "
            "|u| be its size. The set P^{⊥,u} contains the dual vectors k that are non-zero in every coordinate in u, "
            "and zero in all other coordinates. In the formula, kᵤ lists the |u| non-zero components of k, and (kᵤ, 0) "
            "is the whole vector k.",
            _pieces(
                r"P^{\perp,u}_{N,z}=\{k_u\in(\mathbb{Z}\setminus\{0\})^{|u|}\ :",
                r"(k_u,0)\cdot z\equiv0\ (\mathrm{mod}\ N)\}",
            ),
        ),
    ),
)
LEMMA_5 = Statement(
    "Lemma 5: the cosine series of a tent-transformed sine",
    "Let k be a positive integer, and let φ(x) = 1 − |2x − 1| be the tent transformation. Then the function "
    "sin(2πkφ(x)) is a series of the cosines cos(2πℓx) with odd frequencies ℓ.",
    _pieces(r"\sin(2\pi k\phi(x))", r"=\frac8\pi\sum_{\text{odd }\ell\ge1}\frac{k}{4k^2-\ell^2}\cos(2\pi\ell x)"),
    "The proof of Lemma 3 uses this series. The coefficients of the series decay only like 1/ℓ², because the periodic "
    "extension of φ has kinks.",
    (ProofStep("proof-theorem-2", 4),),
)

# Error bounds

_TENT_ERROR = _error(r"P^\phi_{N,z}", _space("sob", r"2,\gamma,s"))
_TENT_CRITERION = _error("P_{N,z}", _space("kor", r"1,\sqrt{\gamma'},s"))
_SYMMETRIZED_ERROR = _error(r"P^{\mathrm{sym}}_{N,z}", _space("sob(odd+α)"))
_SYMMETRIZED_CRITERION = _error("P_{N,z}", _space("kor", r"\alpha/2,\sqrt{\gamma''},s"))
_NOTATION = Clause(
    "P_{N,z} is the lattice with N points and the generating vector z. The symbol e^wor(P; ℋ(K)) is the worst-case "
    "error of a point set P in the space of functions with the kernel K. The superscript of K names the space: “sob” "
    "stands for Sobolev, and “kor” for Korobov. The three subscripts of K are the smoothness, the weights and the "
    "dimension s. The symbol 1:s is the set of the coordinates 1, …, s, and u stands for a non-empty subset of 1:s. "
    "The number of coordinates in u is written |u|. In the Sobolev space, the set u has the weight γᵤ.",
    heading="Notation",
)
_TWO_BOUNDS = Clause(
    "The formula of the theorem compares three expressions. "
    "In the middle expression, the inner sum runs over the set P^{⊥,u}. This set contains the dual vectors k that are "
    "non-zero in every coordinate in u, and zero in all other coordinates. The symbol kᵤ lists the non-zero components "
    "kⱼ of such a vector. The square root of the middle expression is called the middle bound. The square root of the "
    "last expression is called the Korobov bound.",
    heading="The two bounds",
)


def _describe_adjusted_weights(symbol: str) -> str:
    return (
        f"Both bounds use the adjusted weights {symbol}, which the formula below defines. An adjusted weight is the "
        "weight γᵤ, multiplied by a constant once for each coordinate in u. The weights of the Korobov space are the "
        "square roots of the adjusted weights."
    )


def _middle_bound(weights: str, power: str) -> str:
    inner = rf"\sum_{{k_u\in P^{{\perp,u}}_{{N,z}}}}\prod_{{j\in u}}\frac1{{k_j^{power}}}"
    return rf"\le{_SUM_OVER_SETS}{weights}_u\left({inner}\right)^2"


def _guarantee(factor: str) -> str:
    total = rf"{_SUM_OVER_SETS}\gamma_u^{{\lambda/2}}\left({factor}\right)^{{|u|}}"
    return rf"\le\left(\frac1{{N-1}}{total}\right)^{{1/\lambda}}"


THEOREM_2 = Statement(
    "Theorem 2: an error bound for the tent-transformed rule",
    f"{_ANY_LATTICE} Write P^φ for the set of the lattice points after the tent transformation φ. The formula gives "
    "two upper bounds on the squared worst-case error of P^φ in the Sobolev space with smoothness α = 2. The first "
    "bound is built from sums over the dual lattice. The second bound is the fourth power of the worst-case error of "
    "the untransformed lattice in a Korobov space with smoothness 1.",
    _pieces(f"{_TENT_ERROR}^2", _middle_bound(r"\gamma'", "2"), rf"\le {_TENT_CRITERION}^4"),
    "The CBC construction finds lattices for which the worst-case error of the plain rule decays almost like 1/N in "
    "the Korobov space with smoothness 1. By Theorem 2, the square of this error is an upper bound on the worst-case "
    "error of the tent rule in the Sobolev space. So the error of the tent rule decays almost like 1/N², even for "
    "functions that are not periodic.",
    (ProofStep("proof-theorem-2"),),
    clauses=(
        _NOTATION,
        _TWO_BOUNDS,
        Clause(
            _describe_adjusted_weights("γ′ᵤ"),
            _pieces(r"\gamma'_u=\gamma_u\left(\frac{c'}{4\pi^4}\right)^{|u|},", r"c'=\frac{58}3"),
        ),
    ),
)
THEOREM_3 = Statement(
    "Theorem 3: an error bound for the symmetrized rule",
    f"{_ANY_LATTICE} Let the smoothness α be an even integer. Write P^sym for the set of the lattice points and all "
    "their reflections. The formula gives two upper bounds on the squared worst-case error of P^sym in the subspace "
    "“odd + α” of the Sobolev space. The first bound is built from sums over the dual lattice. The second bound is the "
    "fourth power of the worst-case error of the untransformed lattice in a Korobov space with smoothness α/2.",
    _pieces(f"{_SYMMETRIZED_ERROR}^2", _middle_bound(r"\gamma''", r"\alpha"), rf"\le {_SYMMETRIZED_CRITERION}^4"),
    "The CBC construction finds lattices for which the worst-case error of the symmetrized rule decays almost like "
    "1/N^α. However, each additional coordinate doubles the number of function evaluations.",
    (ProofStep("proof-theorem-3"),),
    clauses=(
        _NOTATION,
        _TWO_BOUNDS,
        Clause(
            _describe_adjusted_weights("γ″ᵤ"),
            r"\gamma''_u=\gamma_u\left(\frac3{2^{2\alpha+1}\pi^{2\alpha}}\right)^{|u|}",
        ),
    ),
)
COROLLARY_1 = Statement(
    "Corollary 1: the CBC construction for the tent-transformed rule",
    "Let the number N of points be prime. Let the CBC construction minimise the worst-case error of the plain rule in "
    "the Korobov space with smoothness 1. The weights of this space are the square roots of the adjusted weights γ′ᵤ = "
    "γᵤ·(c′/(4π⁴))^{|u|}, where c′ is the constant 58/3. For the resulting generating vector z, the bound below holds "
    "for every number λ with ½ < λ ≤ 1. The left side is the worst-case error of the tent rule, whose points are "
    "written P^φ, in the Sobolev space with smoothness 2. On the right, ζ(t) = 1 + 1/2ᵗ + 1/3ᵗ + … is the Riemann zeta "
    "function.",
    _pieces(
        _TENT_ERROR,
        rf"\le {_TENT_CRITERION}^2",
        _guarantee(r"\frac{2^{1-\lambda}(c')^{\lambda/2}\zeta(2\lambda)}{\pi^{2\lambda}}"),
    ),
    "The bound in Corollary 1 decays like 1/N to the power 1/λ, and the exponent 1/λ approaches 2 as λ approaches ½. "
    "If the weights decay fast enough, the sum over the sets u stays bounded as the dimension s grows. The error then "
    "has a bound that is independent of s, which is called strong tractability.",
    (ProofStep("proof-theorem-2", 12, "Proof of Corollary 1"),),
)
COROLLARY_2 = Statement(
    "Corollary 2: the CBC construction for the symmetrized rule",
    "Let the number N of points be prime, and let the smoothness α be an even integer. Let the CBC construction "
    "minimise the worst-case error of the plain rule in the Korobov space with smoothness α/2. The weights of this "
    "space are the square roots of the adjusted weights γ″ᵤ = γᵤ·(3/(2·(2π)^{2α}))^{|u|}. For the resulting generating "
    "vector z, the bound below holds for every number λ with 1/α < λ ≤ 1. The left side is the worst-case error of the "
    "symmetrized rule, whose points are written P^sym, in the subspace “odd + α”. On the right, ζ is the Riemann zeta "
    "function.",
    _pieces(
        _SYMMETRIZED_ERROR,
        rf"\le {_SYMMETRIZED_CRITERION}^2",
        _guarantee(r"\frac{3^{\lambda/2}\zeta(\alpha\lambda)}{2^{(2\alpha+1)\lambda/2-1}\pi^{\alpha\lambda}}"),
    ),
    "The bound in Corollary 2 decays like 1/N to the power 1/λ, and the exponent 1/λ approaches α as λ approaches "
    "1/α. For any weights, the number of function evaluations still grows exponentially with the dimension s.",
    (ProofStep("proof-theorem-3", 5, "Proof of Corollary 2"),),
)
COROLLARIES = combined(
    "Corollaries 1 and 2: the error after the CBC construction",
    Statement(
        "Corollaries 1 and 2",
        "Both corollaries bound the worst-case error e^wor for the lattice with N points that the CBC construction "
        "finds. Both bounds have the form below. You may choose the number λ within a range that each corollary "
        "states. A smaller λ makes the bound decay faster as N grows. The constant C depends on λ, on the smoothness "
        "α, on the dimension s and on the weights, but not on N.",
        r"e^{\mathrm{wor}}\le C\,(N-1)^{-1/\lambda}",
        clauses=(_NOTATION,),
    ),
    COROLLARY_1,
    COROLLARY_2,
    why=(
        "There are far too many generating vectors to try them all. The CBC construction tries fewer than N values for "
        "each coordinate. Even so, in the spaces of the two corollaries, the worst-case error for the resulting vector "
        "decays almost like 1/N² with the tent rule, and almost like 1/N^α with the symmetrized rule."
    ),
)
COUNT = Statement(
    "Remark 4: the number of symmetrized points",
    "Consider a lattice with N points in s dimensions. Suppose that every component of its generating vector is "
    "coprime to N. Then the formula below gives the number of distinct points of the symmetrized rule.",
    _pieces(r"2^{s-1}(N+1)\text{ for odd }N,", r"2^{s-1}N+1\text{ for even }N"),
    "The number of points roughly doubles with each additional coordinate, even if that coordinate has a small weight. "
    "Therefore, the symmetrized rule is practical only in low dimensions.",
    argument=(
        "Group the lattice points into pairs: point number n is paired with point number N − n. The two points of a "
        "pair have the same 2ˢ reflections. Points from different pairs have no reflection in common, because the "
        "first coordinates of their reflections differ. Point number 0 has no partner, and its reflections are the 2ˢ "
        "corners of the cube. For even N, point number N/2 also has no partner. This point is the centre of the cube, "
        "which every reflection leaves unchanged."
    ),
)

# Random shifts

RANDOM_SHIFTS = Statement(
    "Definition: the shift-averaged error",
    "A random shift adds the same uniformly distributed random vector Δ to every lattice point, and keeps the "
    "fractional part of each coordinate. The tent rule and the symmetrized rule then apply their transformations to "
    "the shifted points. Write e^wor(Δ) for the worst-case error of the rule with the shift Δ. The shift-averaged "
    "error e^{sh} is a root mean square. To compute it, square e^wor(Δ), average over all shifts Δ in the "
    "s-dimensional unit cube, and take the square root.",
    r"(e^{\mathrm{sh}})^2=\int_{[0,1]^s}e^{\mathrm{wor}}(\Delta)^2\,d\Delta",
    "Hickernell (2002) proved that there are lattices for which the shift-averaged error of the tent rule decays "
    "almost like 1/N², in the Sobolev space with α = 2. Theorem 2 of the paper shows that the worst-case error of the "
    "tent rule can decay equally fast without a shift.",
    clauses=(
        Clause(
            "Let the number N of points be prime. Let the CBC construction minimise the shift-averaged error of the "
            "plain rule in the Sobolev space with smoothness α = 1. Then the bound below holds for every number λ with "
            "½ < λ ≤ 1. The sum runs over the non-empty sets u of coordinates. Here γᵤ is the weight of u, |u| is the "
            "number of coordinates in u, and ζ is the Riemann zeta function. The bound also holds in the Sobolev "
            "spaces with α > 1, because the shift-averaged error in these spaces is smaller than at α = 1.",
            r"e^{\mathrm{sh}}\le\Biggl(\frac1{N-1}\sum_{u\ne\emptyset}\gamma_u^\lambda"
            r"\left(\frac{2\zeta(2\lambda)}{(2\pi^2)^\lambda}\right)^{|u|}\Biggr)^{1/(2\lambda)}",
            "An error bound for the shifted plain rule",
        ),
    ),
)
