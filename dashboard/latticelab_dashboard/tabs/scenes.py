"""The entries of the Scenes menu: prepared settings for a lecture, each with a note on what to look at."""

from typing import Any, NamedTuple


class Scene(NamedTuple):
    """An entry of the Scenes menu, which opens the page with prepared settings.

    Attributes
    ----------
    title : str
        The text of the menu entry. It must differ from the title of every other scene.
    notice : str
        A sentence or two that tell the reader what to look at. They appear when the scene opens.
    settings : dict
        The settings that differ from the defaults.
    """

    title: str
    notice: str
    settings: dict[str, Any]


_IN_ORDER = (
    Scene(
        "The tent transformation",
        "Move the Fold slider to 1. The lattice points then coincide in pairs, and become the points of the tent rule.",
        {"view": "rules", "source": "fibonacci", "n": 89, "fold": 0.3},
    ),
    Scene(
        "A bad generating vector",
        "The generating vector (1, 42) puts all points on three lines, so a cosine of low frequency equals 1 at every "
        "point. Type 1, 29 as the vector to see a good lattice.",
        {"view": "dual", "rule": "plain", "z": "1, 42"},
    ),
    Scene(
        "The tent rule converges faster",
        "In the same Sobolev space and for the same N, the worst-case error decays like N⁻¹ for the plain rule and "
        "almost like N⁻² for the tent rule.",
        {"view": "rates", "source": "fibonacci", "n": 144},
    ),
    Scene(
        "The tent rule is limited by its kinks",
        "The tent transformation creates kinks. So even at the smoothness α = 4, the cosine series of the transformed "
        "kernel has coefficients that decay no faster than at α = 2 (Remark 3).",
        {"view": "decay", "alpha": 4},
    ),
    Scene(
        "Fast decay by symmetrization",
        "At α = 6, the worst-case error of the symmetrized rule decays almost like N⁻⁶. The error drops below 10⁻²⁵, "
        "so computing it needs far more than the usual 16 digits.",
        {"view": "rates", "rule": "symmetrized", "alpha": 6, "source": "fibonacci", "n": 144},
    ),
    Scene(
        "The cost of symmetrization",
        "At s = 10 and for the same N, the symmetrized rule needs about 1,000 times as many function evaluations as "
        "the tent rule.",
        {"view": "rates", "s": 10, "axis": "evaluations"},
    ),
    Scene(
        "Weights and tractability",
        "For the weights γⱼ = 1/jᵖ with p > 2, the error bound of Theorem 2 stays below a constant as the dimension s "
        "grows. For p ≤ 2, the error bound tends to infinity.",
        {"view": "dimension", "n": 509},
    ),
    Scene(
        "Weights fitted to an integrand",
        "The integrand is the mass of an aircraft wing, which depends only weakly on its first variables. The fitted "
        "weights are large for the important variables, so the CBC construction finds a lattice with a smaller error.",
        {"view": "my-integral", "integrand": "wing", "s": 10, "n": 1021},
    ),
    Scene(
        "POD weights for diffusion",
        "These product and order dependent (POD) weights come from the theory of diffusion in a random medium. In this "
        "example, the POD weights give a smaller error than weights fitted to the integrand.",
        {"view": "my-integral", "integrand": "diffusion", "s": 50, "n": 4093, "source": "shift-averaged"}
        | {"orders": "(l!)^1.2903", "c": 3.741, "p": 2.5806},
    ),
    Scene(
        "Violating a boundary condition",
        "This function has f′(0) ≠ 0, so its cosine coefficients decay only like k⁻², and its norm in the cosine space "
        "is infinite. Move the slider “Add to f′(0)” to 0 to restore the boundary condition f′(0) = 0.",
        {"view": "cosine", "alpha": 4, "violation": 0.3},
    ),
    Scene(
        "The open problem that the paper solves",
        "The Bernoulli polynomial B₂ lies in the Sobolev space, but not in the Korobov + cosine space. So the two "
        "spaces differ for every α ≥ 2, which answers a question of Dick, Nuyens and Pillichshammer.",
        {"view": "embeddings", "alpha": 4, "function": "b2"},
    ),
)
SCENES = {scene.title: scene for scene in _IN_ORDER}
