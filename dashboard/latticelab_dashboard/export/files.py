"""The current problem as files."""

import io
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from latticelab.files import lattice_text
from latticelab_dashboard.model import results
from latticelab_dashboard.model.problem import Problem

MAX_CSV_NUMBERS = 2**21


class Download(NamedTuple):
    name: str
    text: str


def vector_file(problem: Problem) -> Download:
    return Download(f"lattice-n{problem.n}-s{problem.s}.txt", lattice_text(results.lattice_of(problem)))


def points_file(problem: Problem) -> Download:
    lattice = results.lattice_of(problem)
    if lattice.count(problem.rule) * problem.s > MAX_CSV_NUMBERS:
        raise ValueError(
            "These points pass the limit of 2²¹ numbers for a download: lower N or s, "
            "or download the Python snippet and call lattice.points."
        )
    text = io.StringIO()
    header = ",".join(f"x{j}" for j in range(1, problem.s + 1))
    np.savetxt(text, lattice.points(problem.rule), fmt="%s", delimiter=",", header=header, comments="")
    return Download(f"points-{problem.rule}-n{problem.n}-s{problem.s}.csv", text.getvalue())


def snippet_file(problem: Problem) -> Download:
    searched = f"cbc(n={problem.n}, s={problem.s}, weights=weights, rule={problem.rule!r}, alpha={problem.alpha!r})"
    lines = [
        "import latticelab as ll",
        "",
        f"weights = ll.{problem.weights!r}",
        f"lattice = ll.{problem.given or searched}",
        f"setting = dict(rule={problem.rule!r}, space={problem.space!r}, alpha={problem.alpha!r})",
        "",
        'print("z:", lattice.z)',
        f'print("distinct points:", lattice.count({problem.rule!r}, distinct=True))',
        'print("worst-case error:", ll.worst_case_error(lattice, weights, **setting))',
    ]
    if results.criterion_of(problem):
        lines.append('print("bound:", ll.korobov_bound(lattice, weights, **setting))')
    return Download("lattice_numbers.py", "\n".join(lines) + "\n")


EXPORTS: dict[str, Callable[[Problem], Download]] = {
    "The vector (LDData)": vector_file,
    "The points (CSV)": points_file,
    "A Python snippet": snippet_file,
}
