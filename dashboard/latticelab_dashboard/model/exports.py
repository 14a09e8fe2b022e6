"""The current problem as files."""

import io
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from latticelab.files.vectors import lattice_text
from latticelab_dashboard.model import results
from latticelab_dashboard.model.problem import Problem

MAX_CSV_NUMBERS = 2**21


class Download(NamedTuple):
    name: str
    text: str


def vector_file(p: Problem) -> Download:
    return Download(f"lattice-n{p.n}-s{p.s}.txt", lattice_text(results.lattice_of(p)))


def points_file(p: Problem) -> Download:
    lattice = results.lattice_of(p)
    if lattice.count(p.rule) * p.s > MAX_CSV_NUMBERS:
        raise ValueError(
            "These points pass the limit of 2²¹ numbers for a download: lower N or s, "
            "or download the Python snippet and call lattice.points."
        )
    text = io.StringIO()
    header = ",".join(f"x{j}" for j in range(1, p.s + 1))
    np.savetxt(text, lattice.points(p.rule), fmt="%s", delimiter=",", header=header, comments="")
    return Download(f"points-{p.rule}-n{p.n}-s{p.s}.csv", text.getvalue())


def snippet_file(p: Problem) -> Download:
    searched = f"cbc(n={p.n}, s={p.s}, weights=weights, rule={p.rule!r}, alpha={p.alpha!r})"
    lines = [
        "import latticelab as ll",
        "",
        f"weights = ll.{p.weights!r}",
        f"lattice = ll.{p.given or searched}",
        f"setting = dict(rule={p.rule!r}, space={p.space!r}, alpha={p.alpha!r})",
        "",
        'print("z:", lattice.z)',
        f'print("distinct points:", lattice.count({p.rule!r}, distinct=True))',
        'print("worst-case error:", ll.worst_case_error(lattice, weights, **setting))',
    ]
    if results.criterion_of(p):
        lines.append('print("bound:", ll.korobov_bound(lattice, weights, **setting))')
    return Download("lattice_numbers.py", "\n".join(lines) + "\n")


EXPORTS: dict[str, Callable[[Problem], Download]] = {
    "The vector (LDData)": vector_file,
    "The points (CSV)": points_file,
    "A Python snippet": snippet_file,
}
