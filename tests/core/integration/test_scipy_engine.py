"""The engine as a lattice, as a sequence, and in SciPy's hands."""

import pickle
import subprocess
import sys
import zlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import latticelab as ll
from latticelab.integration import doubling


@pytest.mark.parametrize("m", [1, 5, 10, 12])
def test_a_power_of_two_of_points_is_a_shifted_tent_rule(m):
    engine, lattice = ll.LatticeEngine(4, seed=1), ll.cbc(2**12, 4, embedded=True).restrict(2**m)
    expected = lattice.points("tent", shift=engine._shift)
    np.testing.assert_array_equal(np.unique(engine.random(2**m), axis=0), np.unique(expected, axis=0))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 2500), min_size=1, max_size=4), st.integers(0, 9))
def test_the_points_do_not_depend_on_how_they_are_drawn(counts, seed):
    engine = ll.LatticeEngine(3, seed)
    points = np.concatenate([engine.random(count) for count in counts])
    assert engine.num_generated == sum(counts)
    assert ((points > 0) & (points < 1)).all()
    np.testing.assert_array_equal(engine.reset().random(10_000)[: len(points)], points)
    skipped = pickle.loads(pickle.dumps(engine.reset().fast_forward(sum(counts[:-1]))))
    np.testing.assert_array_equal(skipped.random(counts[-1]), points[sum(counts[:-1]) :])


def test_the_seed_decides():
    seeds = [{"seed": 3}, {"rng": 3}, {"seed": np.random.default_rng(3)}, {"seed": 4}, {}, {}]
    firsts = [ll.LatticeEngine(1, **seed).random().item() for seed in seeds]
    assert firsts[0] == firsts[1] == firsts[2]
    assert len(set(firsts)) == 4
    with pytest.raises(ValueError, match="only one"):
        ll.LatticeEngine(1, seed=1, rng=1)


def test_qmc_quad_keeps_the_weights_and_beats_its_sobol_points():
    f = ll.example_integrand("wing", 10)
    engines = (
        ll.LatticeEngine(10, 0, weights=ll.fit_weights(f, 10)),
        ll.LatticeEngine(10, 0),
        stats.qmc.Sobol(10, rng=0),
    )
    fitted, default, sobol = (
        integrate.qmc_quad(lambda x: f(x.reshape(10, -1).T), [0] * 10, [1] * 10, n_estimates=32, n_points=4096, qrng=e)
        for e in engines
    )
    assert abs(fitted.integral - f.exact) < 4 * fitted.standard_error
    assert 0 < 2 * fitted.standard_error < default.standard_error < sobol.standard_error / 2


@pytest.mark.parametrize("inv_transform", [True, False])
def test_normal_samples_have_their_mean_and_covariance(inv_transform):
    cov = [[2, 0.6], [0.6, 1]]
    normal = stats.qmc.MultivariateNormalQMC([1, -2], cov, inv_transform=inv_transform, engine=ll.LatticeEngine(2, 0))
    sample = normal.random(4096)
    np.testing.assert_allclose(sample.mean(axis=0), [1, -2], atol=2e-3)
    np.testing.assert_allclose(np.cov(sample.T), cov, atol=1e-2)


def test_the_first_points_need_only_the_first_search(monkeypatch):
    monkeypatch.delattr(doubling, "extend_embedded")
    assert ll.LatticeEngine(5).random(4096).shape == (4096, 5)


@pytest.mark.parametrize("n", [-1, 1.5, "3", 2**24 + 1])
@pytest.mark.parametrize("method", ["random", "fast_forward"])
def test_a_bad_count_is_named(method, n):
    with pytest.raises(ValueError, match="n = "):
        getattr(ll.LatticeEngine(2), method)(n)


@pytest.mark.slow
def test_scipy_stats_is_imported_only_with_the_engine():
    script = "import sys, latticelab as ll; print('scipy.stats' in sys.modules, 'LatticeEngine' in dir(ll))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "True"]


def test_numpys_other_kinds_of_seed_mean_what_they_mean_to_numpy():
    sequence = np.random.SeedSequence(3)
    firsts = [ll.LatticeEngine(1, seed).random().item() for seed in (3, sequence, sequence, np.random.PCG64(3))]
    assert len(set(firsts)) == 1


def test_scipys_distributions_draw_from_it():
    sample = stats.Normal(mu=2, sigma=3).sample((1024, 2), rng=ll.LatticeEngine(1, seed=0))
    assert (sample[:, 0] != sample[:, 1]).all()
    np.testing.assert_allclose(sample.mean(axis=0), 2, atol=0.01)  # Monte Carlo is off by 0.1
    np.testing.assert_allclose(sample.std(axis=0), 3, atol=0.02)


@pytest.mark.parametrize("option", [{"scramble": False}, {"optimization": "lloyd"}])
def test_scipys_options_that_would_spoil_the_points_are_refused(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        ll.LatticeEngine(2, **option)


def test_a_seed_keeps_its_points():
    """These are the points of release 0.1.0."""
    assert zlib.crc32(ll.LatticeEngine(200, 0).random(1024).tobytes()) == 3152222374
