"""The Weights tab: edit the weights, see their effect on the lattice and its error, and compare choices."""

from functools import partial

from latticelab_dashboard.compute.integrand import integrand_controls
from latticelab_dashboard.plotting.layout import ProofStep, Statement, Tab, View, all_but, lattice_keys, pair_controls
from latticelab_dashboard.settings.declarations import MAX_CHOSEN
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.weights import (
    changes,
    compare,
    decay,
    pairs,
    point_matrix,
    profiles,
    shares,
    standard_error,
)
from latticelab_dashboard.tabs.weights.common import POD_FORMULA

WEIGHTS = Statement(
    "Weights, and the uniformity of projections",
    "Every set u of coordinates has a weight γᵤ. The number of coordinates in u is written |u|, and is called the "
    "order of u. A large weight γᵤ allows the integrand to contain a large term that depends on all the coordinates "
    "in u and on no others. If u has two or more coordinates, such a term is called an interaction. For example, the "
    "product x₁·x₂ contains an interaction of x₁ and x₂, but the sum x₁ + x₂ does not. A POD weight is the product of "
    "a factor Γ, which depends on the order, and a factor γⱼ for each coordinate j in u. Product weights are the "
    "special case in which Γ = 1 for every order.",
    POD_FORMULA + r"\ \text{ (POD weights)}," "\n" + changes.ZAREMBA_FORMULA,
    "The Zaremba index ρ measures how uniform the projection onto coordinates i and j is, and a larger ρ is better. "
    "The minimum in the formula is taken over the nonzero vectors k = (kᵢ, kⱼ) in the dual lattice of that "
    "projection. With few points, not every projection can be uniform, so the CBC construction gives priority to the "
    "pairs of coordinates that have large weights.",
)
ERROR_BY_SETS = Statement(
    "The squared error is a sum over sets of coordinates",
    "The square of the worst-case error e^wor is a sum, with one term eᵤ² for each non-empty set u of coordinates. In "
    "the formula, γᵤ is the weight of the set u, P is the list of the rule’s points, and |P| is their number. K₁ is "
    "the kernel of the chosen function space in dimension 1, with the weight 1.",
    r"(e^{\mathrm{wor}})^2=\sum_{u\ne\emptyset}e_u^2,"
    "\n"
    r"e_u^2=\frac{\gamma_u}{|P|^2}\sum_{x,y\in P}\ \prod_{j\in u}(K_1(x_j,y_j)-1)",
    "Each term depends only on the weight of u and on the projection of the points onto the coordinates in u. A large "
    "term therefore means that the weight is large or that the projection is not uniform.",
)
TRACTABILITY = Statement(
    "Strong tractability: an error bound that is independent of s",
    "Integration is strongly tractable if the error is at most a constant times a negative power of the number of "
    "function evaluations. Neither the constant nor the exponent may depend on the dimension s. As an example, "
    "consider the tent rule in the Sobolev space with α = 2. Let N be prime, and let the CBC construction choose the "
    "generating vector. Take the product weights γⱼ = c·j⁻ᵖ with p > 2. For every ε > 0, Corollary 1 of the paper "
    "then gives the following bound on the worst-case error e^wor.",
    r"e^{\mathrm{wor}}\le C\,N^{-\min(2,\,p/2)+\varepsilon},"
    "\n"
    r"C\text{ depends on }\varepsilon\text{, but not on }s\text{ or }N",
    "So the tent rule is strongly tractable for every p > 2. The bound decays almost like N⁻² if p ≥ 4, and more "
    "slowly if p < 4. The symmetrized rule is never tractable, because each additional coordinate doubles its number "
    "of function evaluations.",
    (ProofStep("proof-theorem-2", 12, "Proof of Corollary 1"),),
)
CHOICE_OF_WEIGHTS = Statement(
    "Comparing generating vectors under uncertain weights",
    "The CBC construction builds a generating vector z for the weights that you assume. Suppose that the true weights "
    "γ are different. Write e(z, γ) for the worst-case error of z, computed with the true weights. The error ratio "
    "compares z with a reference vector z′. In the view “Wrong weights”, z′ is the vector that CBC builds for the "
    "true weights. In the view “Compare pins”, z′ is the vector that has the smallest error among those in the figure.",
    r"\text{error ratio}=e(z,\gamma)\ /\ e(z',\gamma)",
    "In practice the right weights are rarely known. An error ratio of 1 means that z is as good as z′, and a ratio of "
    "2 means that the error of z is twice as large. So z is a safe choice if its error ratio is close to 1 for all "
    "plausible weights.",
)
TESTING_WEIGHTS = Statement(
    "Testing a choice of weights on one integrand",
    "The CBC construction builds the generating vector z for the weights that you assume. To test these weights, "
    "apply the rule to your integrand R times, each time with a new random shift. The mean of the R results estimates "
    "the integral. The standard error of this estimate is the standard deviation σ of the R results, divided by √R.",
    r"\text{standard error}=\sigma/\sqrt{R}",
    "Compare two choices of weights with the same rule, the same N and the same R. The weights that give the smaller "
    "standard error suit your integrand better. The standard error is itself computed from random results, so a small "
    "difference may be due to chance.",
)


def _ignored_while_editing(settings: Settings) -> tuple[str, ...]:
    """Return the sidebar's settings that have no effect on the views in which weights are edited.

    With a baseline, a caption compares two worst-case errors, and these depend on every setting.
    """
    if changes.baseline(settings) and settings.source != "shift-averaged":
        return ()
    return all_but("profile", *lattice_keys(settings))


def _comparison_controls(settings: Settings) -> tuple[str, ...]:
    return ("against", "pins") if settings.s > 1 else ("pins",)


def _coordinate_controls(settings: Settings) -> tuple[str, ...]:
    has_choice = settings.s > MAX_CHOSEN or settings.coordinates
    return ("coordinates", *_comparison_controls(settings)) if has_choice else _comparison_controls(settings)


def _pair_controls(settings: Settings) -> tuple[str, ...]:
    return *pair_controls(settings), *_comparison_controls(settings)


def _measuring_controls(settings: Settings) -> tuple[str, ...]:
    return *standard_error.integrand_keys(settings), "against", "pins"


def _ignored_while_measuring(settings: Settings) -> tuple[str, ...]:
    return all_but("rule", "profile", *lattice_keys(settings))


def _pin_controls(settings: Settings) -> tuple[str, ...]:
    return *integrand_controls(settings), "shifts", "pins"


def _ignored_by_guesses(settings: Settings) -> tuple[str, ...]:
    return ("rule", "alpha", "space") if settings.source == "shift-averaged" else ()


_editing_view = partial(View, ignores=_ignored_while_editing, statement=WEIGHTS)

TAB = Tab(
    "weights",
    "Weights",
    (
        _editing_view(
            "shape", "By coordinate", (profiles.COORDINATES, point_matrix.FIGURE, changes.FIGURE), _coordinate_controls
        ),
        _editing_view(
            "by-size",
            "By order and pair",
            (profiles.ORDERS, profiles.SUMS, pairs.WEIGHTS, changes.FIGURE),
            _pair_controls,
        ),
        View("shares", "Sources of error", shares.FIGURES, statement=ERROR_BY_SETS),
        View("dimension", "Tractability", decay.TRACTABILITY_FIGURES, ignores=("s",), statement=TRACTABILITY),
        View(
            "guess",
            "Wrong weights",
            (decay.WRONG_GUESS,),
            ignores=_ignored_by_guesses,
            statement=CHOICE_OF_WEIGHTS,
        ),
        View(
            "measured",
            "On my integrand",
            (profiles.COORDINATES._replace(key="tried-weights"), standard_error.FIGURE),
            _measuring_controls,
            _ignored_while_measuring,
            TESTING_WEIGHTS,
        ),
        View(
            "compare",
            "Compare pins",
            compare.FIGURES,
            _pin_controls,
            lambda settings: () if settings.pins else ("space",),
            CHOICE_OF_WEIGHTS,
        ),
        _editing_view(
            "pairwise", "One pair", (pairs.WEIGHTS, pairs.POINTS, changes.FIGURE), _pair_controls, is_listed=False
        ),
    ),
)
