"""Integration against SciPy and QMCPy, on the gallery: `python benchmarks/integration.py [part …]`.

The parts are errors, diffusion, coverage, tolerance and costs.
QMCPy is optional: `pip install -e ".[benchmark]"`. Without it, its columns are left out.
"""

import math
import statistics
import sys
import time
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np
from measuring import peak_memory
from scipy import integrate, stats

import latticelab as ll
from latticelab.integration import INTEGRANDS, Integrand, as_integrand, diffusion_weights
from latticelab.support.cache import CACHE
from latticelab.warm_up import warm_up

try:
    import qmcpy
except ImportError:
    qmcpy = None

S, N, RUNS = 20, 2**12, 32
SHIFTS, BUDGET = 16, 2**22
# As shares of the integral; each takes the slowest method a second or so.
TOLERANCES = {"f1": 1e-8, "wing": 1e-7, "oscillatory": 1e-7, "continuous": 1e-6, "asian-pca": 1e-4, "keister": 1e-3}


class Outcome(NamedTuple):
    value: float
    evaluations: int
    is_met: bool


def _row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def _header(*names: str) -> None:
    print()
    _row(names)
    print("|---" * len(names) + "|")


def _shuffled(f: Integrand) -> Integrand:
    order = np.random.default_rng(0).permutation(f.s)
    return as_integrand(lambda x: f(x[:, order]), f.s, f.exact)


def _qmc_quad(f: Integrand, n: int, runs: int) -> Any:
    """It tries f at the cube's corners first, where a normal quantile is infinite."""
    with np.errstate(all="ignore"):
        return integrate.qmc_quad(
            lambda x: f(x.reshape(f.s, -1).T),
            np.zeros(f.s),
            np.ones(f.s),
            n_estimates=runs,
            n_points=n,
            qrng=stats.qmc.Sobol(f.s, bits=52, rng=0),
        )


def _qmcpy_lattice(s: int, runs: int | None = None) -> Any:
    """With its default vector, passed as an array: a file's name can make QMCPy go online."""
    folder = files("qmcpy.discrete_distribution.lattice") / "generating_vectors"
    vector = np.load(str(folder / "kuo.lattice-33002-1024-1048576.9125.npy"))[:s]
    return qmcpy.Lattice(s, replications=runs, seed=0, generating_vector=vector, m_max=20)


def _spreads(f: Integrand, integral: float, doubt: float) -> dict[str, float]:
    """The standard deviation of one run, which is its root mean square error, as every method is unbiased."""
    found = {}
    for name, weights in (("fitted", ll.fit_weights(f, f.s)), ("γⱼ = j⁻²", None)):
        result = ll.estimate(f, ll.cbc(N, f.s, weights), shifts=RUNS)
        found[name] = result.value, result.standard_error
    found["`qmc_quad`"] = tuple(_qmc_quad(f, N, RUNS))
    if qmcpy:
        means = [f(1 - np.abs(2 * points - 1)).mean() for points in _qmcpy_lattice(f.s, RUNS)(N)]
        found["QMCPy"] = np.mean(means), stats.sem(means)
    for name, (value, standard_error) in found.items():
        if abs(value - integral) > 5 * math.hypot(standard_error, doubt):
            sys.exit(f"{name} is more than five standard errors from the integral of {f.name}.")
    return {name: standard_error * RUNS**0.5 for name, (_, standard_error) in found.items()}


def errors() -> None:
    """Ratios above 1 are wins of the tent rule with fitted weights."""
    rivals = ["γⱼ = j⁻²", "`qmc_quad`", *["QMCPy"] * bool(qmcpy)]
    _header("Integrand", "Relative error, fitted", *rivals, *(f"Shuffled: {rival}" for rival in rivals))
    groups: dict[str, list[list[float]]] = {"smooth": [], "other": []}
    for name, family in INTEGRANDS.items():
        f = ll.example_integrand(name, S)
        integral, doubt = (f.reference.value, f.reference.standard_error) if f.reference else (f.exact, 0.0)
        plain, shuffled = _spreads(f, integral, doubt), _spreads(_shuffled(f), integral, doubt)
        ratios = [spreads[rival] / spreads["fitted"] for spreads in (plain, shuffled) for rival in rivals]
        groups["other" if family.flaws else "smooth"].append(ratios)
        label = f"`{name}`" + (f" ({', '.join(family.flaws)})" if family.flaws else "")
        _row([label, f"{plain['fitted'] / abs(integral):.1e}", *map(_ratio, ratios)])
    for group, rows in groups.items():
        means = map(statistics.geometric_mean, zip(*rows, strict=True))
        _row([f"**Geometric mean, {group}**", "", *(f"**{_ratio(mean)}**" for mean in means)])


def diffusion() -> None:
    """Where `fit_weights` loses: the shifted tent rule at s = 50, against γⱼ = j⁻². Above 1 is a loss."""
    f, sizes = ll.example_integrand("diffusion", 50), (251, 509, 1021, 2039, 4093, 8191, 16381)
    searches = {
        "`fit_weights`": {"weights": ll.fit_weights(f, f.s)},
        "Theoretical weights, shift-averaged": {"weights": diffusion_weights(f.s), "criterion": "shift-averaged"},
    }

    def error(n: int, **search: Any) -> float:
        return ll.estimate(f, ll.cbc(n, f.s, **search), shifts=4 * RUNS).standard_error * math.sqrt(4 * RUNS)

    _header("N", *map(str, sizes), "Geometric mean")
    default = [error(n) for n in sizes]
    _row(["Error with γⱼ = j⁻²", *(f"{value:.1e}" for value in default), ""])
    for name, search in searches.items():
        ratios = [error(n, **search) / value for n, value in zip(sizes, default, strict=True)]
        _row([name, *map(_ratio, ratios), f"**{_ratio(statistics.geometric_mean(ratios))}**"])


def coverage() -> None:
    """How often the promises hold over 200 seeds, at s = 8. The tolerance is tighter than N = 512 gives."""
    _header("Integrand", "95% interval holds the integral, N = 512", "`integrate_to` is within its tolerance")
    for name in ("f1", "gaussian", "continuous", "discontinuous", "asian", "asian-pca", "keister"):
        f, lattice = ll.example_integrand(name, 8), ll.cbc(512, 8)
        intervals = np.array([ll.estimate(f, lattice, seed=seed).interval() for seed in range(200)])
        allowed = np.median(np.diff(intervals)) / 3
        values = np.array([ll.integrate_to(f, 8, allowed, seed=seed).value for seed in range(200)])
        hits = (intervals[:, 0] <= f.exact) & (f.exact <= intervals[:, 1]), np.abs(values - f.exact) <= allowed
        _row([f"`{name}`", *(f"{hit.mean():.1%}" for hit in hits)])
    coverage_with_a_jump()


def coverage_with_a_jump() -> None:
    """Measure a known failure: all shifts can miss the strip 0.5 < x₁ < 0.5005, and then agree on a wrong value."""
    formula, exact, allowed = "(1+sign(0.5005-x1))/2+exp(x2)", 0.5005 + math.e - 1, 1e-4
    _header("Shifts", "`integrate_to` is within its tolerance", "It misses the tolerance with `converged=True`")
    for shifts in (16, 32, 64):
        results = [ll.integrate_to(formula, 2, allowed, seed=seed, shifts=shifts) for seed in range(200)]
        is_within = np.array([abs(result.value - exact) <= allowed for result in results])
        is_converged = np.array([result.converged for result in results])
        _row([shifts, f"{is_within.mean():.1%}", f"{(is_converged & ~is_within).mean():.1%}"])


def _ratio(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}×"


def _ours(f: Integrand, tolerance: float, weights: Any = None) -> Outcome:
    result = ll.integrate_to(f, f.s, tolerance, weights, max_evaluations=BUDGET)
    return Outcome(result.value, result.evaluations, result.converged)


def _ours_fitted(f: Integrand, tolerance: float) -> Outcome:
    outcome = _ours(f, tolerance, ll.fit_weights(f, f.s, samples=256))
    return outcome._replace(evaluations=outcome.evaluations + 256 * (f.s + 1))


def _scipy(f: Integrand, tolerance: float) -> Callable[[], Outcome]:
    """qmc_quad takes no tolerance. It is told the N that it needs, and finding that N is not counted."""

    def run(n: int) -> Outcome:
        value, standard_error = _qmc_quad(f, n, SHIFTS)
        return Outcome(value, n * SHIFTS, stats.t.ppf(0.975, SHIFTS - 1) * standard_error <= tolerance)

    n = 2**7
    while n * SHIFTS < BUDGET and not run(n).is_met:
        n *= 2
    return lambda: run(n)


def _qmcpy(f: Integrand, tolerance: float) -> Outcome:
    """One shift, with an error bound from the decay of the discrete Fourier coefficients."""
    integrand = qmcpy.CustomFun(qmcpy.Uniform(_qmcpy_lattice(f.s)), f)
    value, data = qmcpy.CubQMCLatticeG(integrand, abs_tol=tolerance, n_limit=2**20).integrate()
    return Outcome(float(value), int(data.n_total), bool(data.comb_bound_diff <= 2 * tolerance))


def _timed(work: Callable[[], Any]) -> tuple[Any, float]:
    CACHE.clear()
    start = time.process_time()
    return work(), time.process_time() - start


def _cell(work: Callable[[], Outcome], exact: float, tolerance: float) -> str:
    (value, evaluations, is_met), seconds = _timed(work)
    remarks = ", gave up" * (not is_met) + ", WRONG" * bool(is_met and abs(value - exact) > tolerance)
    return f"{evaluations / 1000:,.0f}k, {seconds:.2f} s{remarks}"


def tolerance() -> None:
    """Evaluations and processor time, the search for the vector and the fitting included."""
    _header("Integrand", "Relative tolerance", "`integrate_to`", "Fitted first", "`qmc_quad`", *["QMCPy"] * bool(qmcpy))
    for name, share in TOLERANCES.items():
        f = ll.example_integrand(name, S)
        allowed = share * abs(f.exact)
        works = [partial(_ours, f, allowed), partial(_ours_fitted, f, allowed), _scipy(f, allowed)]
        works += [partial(_qmcpy, f, allowed)] * bool(qmcpy)
        _row([f"`{name}`", f"{share:.0e}", *(_cell(work, f.exact, allowed) for work in works)])


_LARGE = (
    "result = ll.integrate_to(ll.example_integrand('f1', 100), 100, 1e-300, shifts=2, max_evaluations=2**21); "
    "assert result.lattice.n == 2**20"
)


def costs() -> None:
    _header("Work", "Processor time, or memory")
    for d in (10, 100, 1000):
        ours, theirs = (_timed(lambda e=e, d=d: e(d).random(1024))[1] for e in (ll.LatticeEngine, stats.qmc.Sobol))
        _row([f"`LatticeEngine({d})`, first 1,024 points", f"{1000 * ours:.0f} ms; `Sobol`: {1000 * theirs:.0f} ms"])
    large = peak_memory("`integrate_to` up to N = 2²⁰, s = 100, two shifts, with its search", _LARGE)
    _row([large.work, large.remark])


PARTS = {part.__name__: part for part in (errors, diffusion, coverage, tolerance, costs)}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"{', '.join(unknown)}: no such part; choose from {', '.join(PARTS)}.")
    sys.stdout.reconfigure(encoding="utf-8")
    warnings.simplefilter("ignore")  # the table says who gave up
    warm_up()
    for part in sys.argv[1:] or PARTS:
        PARTS[part]()
