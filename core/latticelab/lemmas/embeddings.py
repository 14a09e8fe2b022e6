"""Check Theorem 1, which states the embeddings between the seven function spaces.

The check decides which spaces contain each polynomial of the gallery. No polynomial may contradict a relation, and each
strict embedding must have a witness: a polynomial that lies in the larger space only.

The gallery is the list of test polynomials in functions.py.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import acb, arb, fmpq_poly

from latticelab.exact import fourier_integrals, jump, precision
from latticelab.lemmas.check import Check, Side, equality
from latticelab.lemmas.functions import EXAMPLE_FUNCTIONS, meets_boundary_conditions
from latticelab.lemmas.vandermonde import periodic_part_coefficients, solve

EQUAL, EQUIVALENT, STRICT = "=", "⇌", "↪"
SOBOLEV_SPACES = ("sob-odd-bdry0", "sob-odd", "sob-odd+alpha", "sob")
# At this frequency, only the leading power of 1/k in a coefficient matters.
LARGE_FREQUENCY = 2**256
# This precision leaves correct digits at that frequency, even if 12 leading powers cancel.
LARGE_FREQUENCY_BITS = 4096


class Relation(NamedTuple):
    """A relation between two spaces: equality, equality as sets with equivalent norms, or a strict embedding."""

    smaller: str
    sign: str
    larger: str
    witness: str | None = None  # the key in EXAMPLE_FUNCTIONS of a function that lies in the larger space only


def embedding_relations(alpha: int) -> list[Relation]:
    """Return the relations between the spaces at the smoothness α, with a witness for each strict embedding."""

    def relation_if(smaller: str, larger: str, is_strict: bool, witness: str, otherwise: str = EQUAL) -> Relation:
        return Relation(smaller, STRICT, larger, witness) if is_strict else Relation(smaller, otherwise, larger)

    return [
        Relation("cos", EQUIVALENT, "sob-odd-bdry0"),
        Relation("kor+cos", EQUIVALENT, "sob-odd"),
        Relation("kor", STRICT, "kor+cos", "linear"),
        relation_if("cos", "kor+cos", alpha > 1, "linear", EQUIVALENT),
        relation_if("sob-odd-bdry0", "sob-odd", alpha > 1, "linear"),
        relation_if("sob-odd", "sob-odd+alpha", alpha % 2 == 0, "b2" if alpha == 2 else "b-alpha"),
        relation_if("sob-odd+alpha", "sob", alpha > 2, "b2"),
    ]


def _is_summable(coefficients: Callable[[Sequence[int]], Sequence[arb | acb]], alpha: int) -> bool:
    """Return whether Σ k^2α |c(k)|² is finite, for the coefficients c(k) of a polynomial.

    The sum is finite if c(k) decays faster than k^−(α + ½). The rate is measured between a very large frequency and
    twice that frequency, separately for even and odd k.
    """
    frequencies = [LARGE_FREQUENCY, 2 * LARGE_FREQUENCY, LARGE_FREQUENCY + 1, 2 * LARGE_FREQUENCY + 1]
    sizes = [abs(value) for value in coefficients(frequencies)]
    return all(near.contains(0) or near > far * 2 ** (alpha + 0.5) for near, far in (sizes[:2], sizes[2:]))


def memberships(f: fmpq_poly, alpha: int) -> dict[str, bool]:
    """Return whether the polynomial f lies in each of the seven spaces, by the name of the space.

    The four Sobolev spaces are decided by the derivatives of f at 0 and 1. The other three are decided by the decay of
    the Fourier or cosine coefficients of f.

    For `kor+cos`, the cosines of Lemma 2 are subtracted first, and the remainder is tested for the Korobov space. These
    cosines change only the coefficients of sin(2πhx). If the coefficients of cos(2πhx) decay too slowly, then
    subtracting any other function of `cos` would not help either.
    """
    with precision(LARGE_FREQUENCY_BITS):
        c = solve([jump(f, order) for order in range(0, alpha + 1, 2)])
        by_decay = {
            "kor": _is_summable(lambda h: periodic_part_coefficients(f, (), h), alpha),
            "cos": _is_summable(lambda k: [value.real for value in fourier_integrals(f, k)], alpha),
            "kor+cos": _is_summable(lambda h: periodic_part_coefficients(f, c, h), alpha),
        }
    return by_decay | {space: meets_boundary_conditions(f, space, alpha) for space in SOBOLEV_SPACES}


def check_embeddings(alpha: int) -> Check:
    """Check that no polynomial of the gallery contradicts Theorem 1, and that each strict embedding has a witness."""
    spaces_of = {key: memberships(example.build(alpha), alpha) for key, example in EXAMPLE_FUNCTIONS.items()}
    stated, agreeing = embedding_relations(alpha), []
    for smaller, sign, larger, witness in stated:
        allowed = {(True, True), (False, False)} | ({(False, True)} if sign == STRICT else set())
        agreeing.append(
            sum(
                (member[smaller], member[larger]) in ({(False, True)} if key == witness else allowed)
                for key, member in spaces_of.items()
            )
        )
    return equality(
        "Theorem 1: the embeddings",
        [" ".join(relation[:3]) for relation in stated],
        Side("functions that agree", agreeing),
        Side("functions tried", [len(spaces_of)] * len(stated)),
    )
