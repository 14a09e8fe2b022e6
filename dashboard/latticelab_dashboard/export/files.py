"""Write the files in the page's Download menu: the vector, the points, and Python scripts for the numbers on show."""

import io
from collections import deque
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from latticelab.error import shift_averaged_error
from latticelab.files import lattice_text
from latticelab.integration import Integrand, has_enough_evaluations
from latticelab_dashboard.compute import results
from latticelab_dashboard.compute.integrand import family_of, integrand_and_problem, integrand_of, integrated_problem
from latticelab_dashboard.compute.python_function import Model
from latticelab_dashboard.compute.time_limits import OverBudget, time_limit
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings, Snapshot
from latticelab_dashboard.tabs.experiments import my_integral
from latticelab_dashboard.ui.live.downloads import Download
from latticelab_dashboard.ui.rendering import drafts_of

MAX_CSV_NUMBERS = 2**21
INTEGRAL_PROGRAM = "“My integral” in Python"


def _script(name: str, lines: list[str]) -> Download:
    return Download(name, "\n".join(["import latticelab as ll", "", *lines, ""]).encode())


def _search_comment(problem: Problem) -> str:
    """Say, in ASCII, what the problem's generating vector was constructed for."""
    if problem.given:
        return "This vector was given, so LatticeLab did not construct it for any rule or weights."
    aim = [f"rule: {problem.rule}", f"alpha: {problem.alpha!r}"]
    aim = aim if problem.criterion == "bound" else ["criterion: the shift-averaged error, whatever the rule and alpha"]
    return "\n".join(["Constructed component by component in LatticeLab, for", *aim, f"weights: {problem.weights!r}"])


def vector_file(problem: Problem, settings: Settings) -> Download:
    """Return the generating vector as a file in the LDData format, with comments on how it was constructed."""
    text = lattice_text(results.lattice_of(problem), _search_comment(problem))
    return Download(f"lattice-n{problem.n}-s{problem.s}.txt", text.encode())


def points_file(problem: Problem, settings: Settings) -> Download:
    """Return the rule's points as a CSV file, with one row for each point."""
    lattice = results.lattice_of(problem)
    if lattice.count(problem.rule) * problem.s > MAX_CSV_NUMBERS:
        raise ValueError(
            "The points have more than 2²¹ coordinates in total, which is the limit for a download. Lower N or s, "
            "or download the Python snippet and call lattice.points."
        )
    text = io.BytesIO()
    header = ",".join(f"x{j}" for j in range(1, problem.s + 1))
    np.savetxt(text, lattice.points(problem.rule), fmt="%s", delimiter=",", header=header, comments="")
    return Download(f"points-{problem.rule}-n{problem.n}-s{problem.s}.csv", text.getvalue())


def _lattice_lines(problem: Problem) -> list[str]:
    """Return the lines of Python that define `weights` and `lattice`."""
    aim = f"rule={problem.rule!r}, alpha={problem.alpha!r}"
    aim = aim if problem.criterion == "bound" else f"criterion={problem.criterion!r}"
    searched = f"cbc(n={problem.n}, s={problem.s}, weights=weights, {aim})"
    return [f"weights = ll.{problem.weights!r}", f"lattice = ll.{problem.given or searched}"]


def _is_refused(compute: Callable[[], object]) -> bool:
    """Return whether `compute` raises ValueError. A computation that is merely slow may still go into a script."""
    try:
        with suppress(OverBudget), time_limit(1):
            compute()
    except ValueError:
        return True
    return False


def snippet_file(problem: Problem, settings: Settings) -> Download:
    """Return a script that prints z, the number of points, and the errors and bounds that exist for this problem."""
    with suppress(OverBudget):
        results.lattice_of(problem)  # raises if the search is impossible, because the script would then fail
    lines = [
        *_lattice_lines(problem),
        f"setting = dict(rule={problem.rule!r}, space={problem.space!r}, alpha={problem.alpha!r})",
        "",
        'print("z:", lattice.z)',
        f'print("distinct points:", lattice.count({problem.rule!r}, distinct=True))',
    ]
    if not _is_refused(lambda: results.error_of(problem)):
        lines.append('print("worst-case error:", ll.worst_case_error(lattice, weights, **setting))')
    if results.criterion_of(problem) and not _is_refused(lambda: results.korobov_bound(*results.arguments(problem))):
        lines.append('print("bound:", ll.korobov_bound(lattice, weights, **setting))')
    if problem.criterion == "shift-averaged" and not _is_refused(
        lambda: shift_averaged_error(*results.arguments(problem)[:2])
    ):
        lines.append('print("shift-averaged error:", ll.shift_averaged_error(lattice, weights))')
    return _script("lattice_numbers.py", lines)


def _integrand_lines(integrand: Integrand, settings: Settings) -> list[str]:
    """Return the lines of Python that define the integrand `f` and its integral `exact`."""
    form = f"It takes an array of shape (count, {integrand.s}), and returns one value for each row."
    own_function = ["# To integrate your own function, define it here as f, and set exact = None.", f"# {form}"]
    exact = f"exact = {integrand.exact!r}"
    if family := family_of(settings):
        parameters = "".join(f", {key}={getattr(settings, key)!r}" for key in family.parameters)
        example = f"f = ll.example_integrand({settings.integrand!r}, s={integrand.s}{parameters})"
        return [*own_function, example, "exact = f.exact"]
    if isinstance(model := settings.integrand, Model):
        loading = f"f = runpy.run_path({model.file.name!a})[{model.name!a}]"
        return ["import runpy", "", "# Run this script in the folder that contains your model.", loading, exact]
    if callable(settings.integrand):
        return ["def f(x):", f"    # {form}", '    raise NotImplementedError("Put your function here.")', "", exact]
    return [*own_function, f"f = {settings.formula!a}", exact]


def integral_file(problem: Problem, settings: Settings) -> Download:
    """Return a script that computes everything in the view "My integral". It contains and prints only ASCII."""
    integrand, problem = integrand_and_problem(problem, settings)
    for figure in my_integral.VIEW.figures:  # raises if a figure cannot be drawn, because the script would then fail
        with suppress(OverBudget):
            deque(drafts_of(figure, Snapshot(problem, settings)), maxlen=0)
    s, rule, seed = problem.s, repr(problem.rule), settings.seed
    lines = [
        *_integrand_lines(integrand, settings),
        f"fitted = ll.fit_weights(f, s={s}, seed={seed})",
        'print("fitted weights:", list(fitted.product))',
        "",
        *_lattice_lines(problem),
        f"result = ll.estimate(f, lattice, rule={rule}, shifts={settings.shifts}, seed={seed})",
        'print("estimate:", result.value)',
        'print("standard error:", result.standard_error)',
        'print("95% interval:", result.interval(0.95))',
        'print("evaluations:", result.evaluations)',
        "",
        f"race = dict(s={s}, exact=exact, m={settings.reach}, alpha={problem.alpha!r}, runs={settings.shifts}, "
        f"seed={seed})",
        f'for name, method, used in [("fitted", {rule}, fitted), ("current", {rule}, weights), '
        '("sobol", "sobol", None)]:',
        f'    criterion = {problem.criterion!r} if name == "current" else "bound"',
        "    curve = ll.rms_errors(f, method=method, weights=used, criterion=criterion, **race)",
        '    print(f"errors, {name}:", dict(zip(curve.evaluations.tolist(), curve.errors.tolist())))',
    ]
    return _script("my_integral.py", lines)


EXPORTS: dict[str, Callable[[Problem, Settings], Download]] = {
    "The vector (LDData)": vector_file,
    "The points (CSV)": points_file,
    "A Python snippet": snippet_file,
    INTEGRAL_PROGRAM: integral_file,
}


def on_offer(problem: Problem, settings: Settings) -> list[str]:
    """List the available downloads. The script for the integral is left out if the settings make it impossible."""
    with suppress(ValueError):
        # Only a formula is checked here. Calling a Python function could be slow, and would block the server.
        s = (integrand_of if settings.integrand == "formula" else integrated_problem)(problem, settings).s
        if has_enough_evaluations(problem.rule, settings.reach, s):
            return list(EXPORTS)
    return [label for label in EXPORTS if label != INTEGRAL_PROGRAM]
