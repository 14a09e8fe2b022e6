"""What is announced of the work."""

import pytest

import latticelab as ll
from latticelab.search import landscape
from latticelab.search.modular import ModularScorer
from latticelab.support import metered, prepaid, spend


def test_prepaid_steps_are_announced_first_and_only_their_excess_later():
    heard = []
    with metered(heard.append), prepaid(5):
        for step in (2, 2, 3, 4):
            spend(step)
    assert heard == [5, 2, 4]


@pytest.mark.parametrize(
    "work",
    [
        lambda: ll.cbc(4093, 40, [1] + [1e-30 ** (j / 10) for j in range(39)], "plain", 8),
        lambda: landscape(ll.Lattice(4093, [1, 1]), ll.ProductWeights([1, 1]), "plain", 8, 2),
    ],
)
def test_no_costly_step_of_a_search_comes_unannounced(monkeypatch, work):
    heard, taken, excess = [], [], ModularScorer._add_primes

    def watched(scorer, primes, *arrays):
        taken.append(scorer.seconds * len(primes) / len(scorer.primes))
        assert sum(taken) <= sum(heard)
        excess(scorer, primes, *arrays)

    monkeypatch.setattr(ModularScorer, "_add_primes", watched)
    with metered(heard.append):
        work()
    assert taken
