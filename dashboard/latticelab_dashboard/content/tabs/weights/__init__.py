"""The Weights tab: shape the weights, see what each change buys, and compare the choices."""

from latticelab_dashboard.content.tabs.weights import changes, compare, decay, pairs, point_matrix, profiles, shares
from latticelab_dashboard.figures.integrand import integrand_controls
from latticelab_dashboard.figures.layout import PIN_BUTTON, Tab, View, all_but, lattice_keys, pair_controls
from latticelab_dashboard.settings.declarations import MAX_CHOSEN
from latticelab_dashboard.settings.snapshot import Settings


def _ignored(settings: Settings) -> tuple[str, ...]:
    """A comparison gives the gain in the worst-case error, which reads every setting."""
    if changes.is_comparing(settings) and settings.source != "shift-averaged":
        return ()
    return all_but("profile", *lattice_keys(settings))


def _comparing(settings: Settings) -> tuple[str, ...]:
    return ("against", PIN_BUTTON) if settings.s > 1 else (PIN_BUTTON,)


def _shape_controls(settings: Settings) -> tuple[str, ...]:
    has_choice = settings.s > MAX_CHOSEN or settings.coordinates
    return ("coordinates", *_comparing(settings)) if has_choice else _comparing(settings)


TAB = Tab(
    "weights",
    "Weights",
    (
        View(
            "shape",
            "By coordinate",
            (profiles.COORDINATES, point_matrix.FIGURE, changes.FIGURE),
            _shape_controls,
            ignores=_ignored,
        ),
        View(
            "by-size",
            "By order",
            (profiles.ORDERS, profiles.SUMS, changes.FIGURE),
            _comparing,
            ignores=_ignored,
        ),
        View(
            "pairwise",
            "By pair",
            (pairs.WEIGHTS, pairs.POINTS, changes.FIGURE),
            lambda settings: (*pair_controls(settings), *_comparing(settings)),
            ignores=_ignored,
        ),
        View("shares", "Where the error is", shares.FIGURES),
        *decay.VIEWS,
        View(
            "compare",
            "Compare pins",
            compare.FIGURES,
            lambda settings: (*integrand_controls(settings), "shifts", PIN_BUTTON),
            ignores=lambda settings: () if settings.pins else ("space",),
        ),
    ),
)
