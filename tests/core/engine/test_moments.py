"""The moments from Euclid's algorithm against a sum over the points."""

from flint import fmpq, fmpq_mat
from hypothesis import given, settings
from hypothesis import strategies as st

from latticelab.engine.moments import moments, power_sums
from support.oracles import multiset


@settings(max_examples=150)
@given(st.integers(2, 200), st.integers(1, 199), st.integers(0, 199), st.sampled_from([1, 3, 7]), st.booleans())
def test_any_lattice_in_the_plane(n, z1, z2, size, tent):
    points = multiset(n, [z1, z2], "tent" if tent else "plain")
    across, up = (
        fmpq_mat([[fmpq(x, n) ** p for x in axis] for p in range(size)]) for axis in zip(*points, strict=True)
    )
    assert moments(n, z1, z2, size, tent) == across * up.transpose() / n


def test_dedekinds_reciprocity_far_beyond_any_sum():
    def dedekind(z, n):
        return fmpq(power_sums(n, z % n, 2)[1, 1], n * n) - fmpq(n - 1, 4)

    n, z = 2**61 - 1, 10**17 + 3
    assert dedekind(z, n) + dedekind(n, z) == fmpq(z * z + n * n + 1, 12 * z * n) - fmpq(1, 4)
