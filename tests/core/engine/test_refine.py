"""The error bound that chooses the precision must hold the true value at every precision."""

import pytest
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

import latticelab as ll
from latticelab.engine import pair_sum, point_sum
from latticelab.engine.refine import refine
from latticelab.error.worst_case import squared_error
from support.oracles import RULES, SPACES, squared_error_parts, vectors, weight_choices, working


@settings(max_examples=120)
@given(
    vectors(st.integers(2, 16), 3),
    st.sampled_from(RULES),
    st.sampled_from(SPACES),
    st.integers(1, 8),
    st.integers(2, 4),
    st.data(),
)
def test_the_ball_holds_the_true_value(vector, rule, space, alpha, limbs, data):
    n, z = vector
    kind, arguments, gammas = data.draw(weight_choices(len(z), values=(1.0, 0.3, 40.0, 1e-4)))
    gammas = gammas or {(1,): 1}
    weights = ll.GeneralWeights(gammas) if kind == "GeneralWeights" else getattr(ll, kind)(*arguments)
    with pytest.MonkeyPatch.context() as patch:
        for module in (pair_sum, point_sum):
            patch.setattr(module, "refine", lambda evaluate, weighting, expected: evaluate(weighting, limbs))
        ball = squared_error(ll.Lattice(n, z), weights._recurrence(len(z)), rule, space, alpha)
    with working():
        assert ball.contains(sum(squared_error_parts(n, z, gammas, rule, space, alpha).values(), arb(0)))


def test_running_out_of_limbs_is_an_error(monkeypatch):
    monkeypatch.setattr(refine, "MAX_LIMBS", 3)
    with pytest.raises(ValueError, match="out of reach of 132 bits"):
        ll.worst_case_error(ll.fibonacci_lattice(987), rule="plain", alpha=8)
