"""The layout of the points, against multiplication modulo N."""

import math

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from latticelab.search.candidates import candidates_for


@settings(max_examples=80)
@given(st.integers(2, 3000) | st.integers(3000, 60_000), st.integers(0, 10**6))
@example(2 * 3 * 5 * 7 * 11 * 13, 5)
@example(2**5 * 3**3 * 5**2, 77)
@example(167 * 499, 1234)  # 83 divides both p − 1
@example(65521, 4321)
def test_a_candidate_rotates_every_block_along_its_axes(n, pick):
    candidates = candidates_for(n)
    points, index = candidates.points, pick % len(candidates.values)
    assert np.array_equal(np.sort(points), np.arange(n // 2 + 1))
    assert np.array_equal(np.sort(candidates.values), np.flatnonzero(np.gcd(np.arange(n // 2 + 1), n) == 1))
    z = int(candidates.values[index])
    assert candidates.index(z) == candidates.index(n - z) == index

    images = np.minimum(points * z % n, -points * z % n)
    arranged = candidates.arrange(np.arange(n // 2 + 1.0)[None])
    assert np.array_equal(candidates.move(arranged, index, np.empty_like(arranged))[0, : len(points)], images)
    for start, stop, shape in candidates.blocks:
        block = points[start:stop].reshape(shape)
        assert (np.gcd(block, n) == math.gcd(int(points[start]), n)).all()
        shift = np.argwhere(block == images[start])[0]
        assert np.array_equal(np.roll(block, -shift, range(len(shape))).ravel(), images[start:stop])
