"""Higher-order Sobol' points against digits interlaced as text."""

import numpy as np
import pytest
from scipy.stats import qmc

import latticelab as ll
from latticelab.integration.sobol_points import sobol_chunks


def interlaced(coordinates):
    digits = (f"{int(x * 2**53):053b}" for x in coordinates)
    return int("".join(map("".join, zip(*digits, strict=True)))[:53], 2) / 2**53


@pytest.mark.parametrize(("m", "s", "order"), [(0, 1, 2), (10, 5, 2), (5, 3, 1), (9, 2, 3), (9, 1, 8), (17, 3, 2)])
def test_digit_interlacing(m, s, order):
    plain, points = qmc.Sobol(s * order, scramble=False).random_base2(m), ll.sobol(m, s, order)
    assert points.shape == (2**m, s)
    rows = slice(None, None, 1 if m < 12 else 131)
    assert points[rows].tolist() == [list(map(interlaced, point.reshape(s, order))) for point in plain[rows]]


def test_chunks_join_up():
    assert np.array_equal(np.concatenate(list(sobol_chunks(9, 3, 2, rows=16))), ll.sobol(9, 3))


@pytest.mark.parametrize(("m", "s", "order", "limit"), [(30, 2, 2, r"2\^28"), (1, 10_000, 3, "21201")])
def test_limits(m, s, order, limit):
    with pytest.raises(ValueError, match=limit):
        ll.sobol(m, s, order)


def test_scrambled_digits_are_interlaced_whole():
    plain = qmc.Sobol(6, rng=np.random.default_rng(5)).random_base2(6)
    points = next(sobol_chunks(6, 3, 2, 64, np.random.default_rng(5)))
    np.testing.assert_allclose(points, [list(map(interlaced, x.reshape(3, 2))) for x in plain], rtol=0, atol=2.0**-53)
