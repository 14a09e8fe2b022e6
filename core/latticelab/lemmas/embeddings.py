"""Theorem 1: how the spaces lie in each other, and which of them hold a given function."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import acb, arb, fmpq_poly

from latticelab.exact import jump, precision, wave_integrals
from latticelab.lemmas.check import Check, Side, equality
from latticelab.lemmas.functions import GALLERY, meets_conditions
from latticelab.lemmas.vandermonde import periodic_rest_integrals, solve

EQUAL, EQUIVALENT, STRICT = "=", "⇌", "↪"
SOBOLEV_SPACES = ("sob-odd-bdry0", "sob-odd", "sob-odd+alpha", "sob")
# So far out that only a coefficient's leading power is left, and enough bits for 12 powers to cancel there.
FAR = 2**256
FAR_BITS = 4096


class Relation(NamedTuple):
    smaller: str
    sign: str
    larger: str
    witness: str | None = None  # the function of the gallery that is in the larger space only


def relations(alpha: int) -> list[Relation]:
    def step(smaller: str, larger: str, is_strict: bool, witness: str, otherwise: str = EQUAL) -> Relation:
        return Relation(smaller, STRICT, larger, witness) if is_strict else Relation(smaller, otherwise, larger)

    return [
        Relation("cos", EQUIVALENT, "sob-odd-bdry0"),
        Relation("kor+cos", EQUIVALENT, "sob-odd"),
        Relation("kor", STRICT, "kor+cos", "linear"),
        step("cos", "kor+cos", alpha > 1, "linear", EQUIVALENT),
        step("sob-odd-bdry0", "sob-odd", alpha > 1, "linear"),
        step("sob-odd", "sob-odd+alpha", alpha % 2 == 0, "b2" if alpha == 2 else "b-alpha"),
        step("sob-odd+alpha", "sob", alpha > 2, "b2"),
    ]


def _is_summable(coefficients: Callable[[Sequence[int]], Sequence[arb | acb]], alpha: int) -> bool:
    """Whether Σ k^2α |c(k)|² is finite, from the rate at which even and odd c(k) fall between FAR and twice that."""
    sizes = [abs(value) for value in coefficients([FAR, 2 * FAR, FAR + 1, 2 * FAR + 1])]
    return all(near.contains(0) or near > far * 2 ** (alpha + 0.5) for near, far in (sizes[:2], sizes[2:]))


def memberships(f: fmpq_poly, alpha: int) -> dict[str, bool]:
    """The Sobolev spaces are decided by f's end values, and the other three by the decay of its coefficients.

    For `kor+cos` Lemma 2's cosines are taken off first. They change the sine coefficients only, and no function
    of `cos` could mend the others.
    """
    with precision(FAR_BITS):
        c = solve([jump(f, order) for order in range(0, alpha + 1, 2)])
        by_decay = {
            "kor": _is_summable(lambda h: periodic_rest_integrals(f, (), h), alpha),
            "cos": _is_summable(lambda k: [value.real for value in wave_integrals(f, k)], alpha),
            "kor+cos": _is_summable(lambda h: periodic_rest_integrals(f, c, h), alpha),
        }
    return by_decay | {space: meets_conditions(f, space, alpha) for space in SOBOLEV_SPACES}


def check_embeddings(alpha: int) -> Check:
    """No function of the gallery goes against a relation, and each strict one has its witness."""
    held = {key: memberships(exhibit.build(alpha), alpha) for key, exhibit in GALLERY.items()}
    stated, agreeing = relations(alpha), []
    for smaller, sign, larger, witness in stated:
        allowed = {(True, True), (False, False)} | ({(False, True)} if sign == STRICT else set())
        agreeing.append(
            sum((h[smaller], h[larger]) in ({(False, True)} if key == witness else allowed) for key, h in held.items())
        )
    return equality(
        "Theorem 1: the embeddings",
        [" ".join(relation[:3]) for relation in stated],
        Side("functions that agree", agreeing),
        Side("functions tried", [len(held)] * len(stated)),
    )
