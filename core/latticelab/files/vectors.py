"""Generating vectors: LDData's and LatNet Builder's files, Kuo's tables, and plain lists."""

import re
from typing import NamedTuple

from latticelab.files.cells import Cell
from latticelab.files.numbers import listed_cells, require_no_gap, without_comments
from latticelab.files.text import File, file_name, plain_lines, read_text, write_text
from latticelab.lattice import Lattice, require_lattice
from latticelab.support import MAX_N, shown, whole

# Every repeat is bounded or stops at the next possible start, so that no search takes quadratic time.
_MARGIN = r"[^\w\n]{0,80}"
# Each kind has the marks of its own files, and words that give it away unless the file says that it is a lattice.
_OTHER_KINDS = {
    "This is a polynomial lattice: its numbers stand for polynomials, so it is no rank-1 lattice.": (
        rf"^{_MARGIN}(plattice{_MARGIN}$|\d{{1,20}}{_MARGIN}polynomial modulus|parameters for a polynomial)",
        rf"polynomial (lattice|modulus)|-c polynomial|^{_MARGIN}plattice\b",
    ),
    "This is a digital net, not a rank-1 lattice.": (
        rf"^{_MARGIN}(#[ \t]*dnet{_MARGIN}$|parameters for a digital net)",
        rf"^{_MARGIN}#[ \t]*dnet\b|parameters for a digital net|-t net\b",
    ),
    "These are the direction numbers of Sobol' points, a digital net: it is no rank-1 lattice.": (
        rf"^{_MARGIN}d[ \t]+s[ \t]+a[ \t]+m_i\b",
        rf"^{_MARGIN}#[ \t]*sobol(jk)?\b|m_\{{j,c\}}|direction numbers",
    ),
}
_DECLARES_LATTICE = re.compile(rf"^{_MARGIN}#[ \t]*(lattice{_MARGIN}$|parameters for a lattice)", re.I | re.M)
_DECLARES_HEADER = re.compile(rf"{_DECLARES_LATTICE.pattern}|^{_MARGIN}\d+[^\w\n#]*#.*dimension", re.I | re.M)
_KUO_NAME = re.compile(r"lattice-\d+-\d+-(?P<n>\d+)\.(?P<s>\d+)(?!\d)")
_GOES_ON = r"[\w^*/]|[.,' ]\d{3}\b|\.\d|[ \t]*[-+*/^×][ \t]*\d"
_STATED = r"(?<![\w^*/])\"?(?:{})\"?\s*[=:]\s*(?P<value>2(?:\^|\*\*)\d{{1,2}}|\d{{1,20}})(?!{})"
_STATED_N, _STATED_S = (re.compile(_STATED.format(names, _GOES_ON), re.I) for names in ("n|modulus", "s|d"))
_NAMED_LIST = re.compile(r"\b(?:z|generating vector)\"?\s*[=:]\s*(\[[^\[\]]*\]|\([^()]*\))", re.I)
_UNREAD_N = re.compile(r"(?<![\w^*/])(?:n|modulus)\"?\s*[=:]\s*\d[^\n]{0,12}", re.I)


class MissingN(ValueError):
    """Neither the vector's text nor the caller states N."""


class Vector(NamedTuple):
    """A generating vector as it was read, with its N if the text stated one."""

    z: tuple[int, ...]
    n: int | None

    def lattice(self, n: int | None = None) -> Lattice:
        """For the vector's own N, or for a divisor of it, as embedded vectors allow."""
        if self.n is not None:
            return Lattice(self.n, self.z).restrict(n)
        if n is None:
            raise MissingN("n is missing: this vector does not say how many points N it is for, so give N with it.")
        n = whole("n", n, 2, MAX_N)
        return Lattice(n, [component % n or component for component in self.z])


def _stated(pattern: re.Pattern[str], text: str) -> int | None:
    values = set()
    for match in pattern.finditer(text):
        base, _, power = match["value"].replace("**", "^").partition("^")
        values.add(int(base) ** int(power or 1))
    return values.pop() if len(values) == 1 else None


def declares_header(text: str) -> bool:
    """Whether comments say that the first numbers describe a point set."""
    return bool(_DECLARES_HEADER.search(text))


def _has_header(cells: list[Cell], text: str) -> bool:
    """Whether the first two numbers are s and N: the file says so, or has that form where no z₁ = 1 could."""
    if declares_header(text):
        return True
    if len(cells) < 4 or cells[0].line == cells[1].line:
        return False
    s, n, *z = (cell.integer() for cell in cells)
    return s > 1 and z[0] == 1 and max(z) < n


def parse_vector(text: str, name: str = "") -> Vector:
    """The vector in a text, with its N if the text states it, or the name of one of Kuo's files does."""
    whole_text = "\n".join(plain_lines(text))
    for refusal, (marks, words) in _OTHER_KINDS.items():
        if re.search(marks if _DECLARES_LATTICE.search(whole_text) else f"{marks}|{words}", whole_text, re.I | re.M):
            raise ValueError(refusal)
    lines = without_comments(text)
    n, s = _stated(_STATED_N, whole_text), _stated(_STATED_S, whole_text)
    if unread := _UNREAD_N.search(_STATED_N.sub("", "\n".join(lines))):
        raise ValueError(f"{shown(unread[0])} does not state N clearly: write it like N = 1021 or N = 2^10.")
    if named := _NAMED_LIST.findall("\n".join(lines)):
        if len(named) > 1:
            raise ValueError(f"There are {len(named)} vectors here: keep one.")
        lines = named[0].splitlines()
    cells = listed_cells([_STATED_S.sub("", _STATED_N.sub("", line)) for line in lines], whole_numbers=True)
    z = [cell.integer() for cell in cells]
    if _has_header(cells, whole_text):
        if len(z) < 3 or (z[0] == 1 and len(z) > 3):
            raise ValueError("The header is incomplete: after '# lattice' come s, then N, then the s components.")
        s, n, *z = z
    elif kuo := _KUO_NAME.search(name):
        s, n = int(kuo["s"]), int(kuo["n"])
    if s is None and not named:
        require_no_gap(cells, text)
    if s is not None and len(z) != s:
        cause = "the file is cut off" if len(z) < s else "one of the two is wrong"
        raise ValueError(f"The vector should have s = {shown(s)} components but has {len(z)}: {cause}.")
    if 0 in z:
        raise ValueError(f"z_{z.index(0) + 1} = 0 is not allowed: use a whole number from 1 to N − 1.")
    return Vector(tuple(z), n)


def read_lattice(path: File, n: int | None = None, s: int | None = None) -> Lattice:
    """Read a rank-1 lattice from a file.

    Parameters
    ----------
    path : str, path or open file
        At most 1 MB of text: a file of LDData's or LatNet Builder's, one of Kuo's tables, or a list of components.
        docs/files.md has all the forms.
    n : int, optional
        The number of points, which is needed if the file does not state N. If it does, `n` may be a divisor of N,
        such as a smaller 2^m for an embedded vector. The components are taken modulo `n`.
    s : int, optional
        How many of the first components to keep. The default is all.

    Returns
    -------
    Lattice

    Raises
    ------
    ValueError
        With the cause, if the text could be read in two ways, has a gap or is cut off, or holds a polynomial lattice
        or a digital net.

    Notes
    -----
    Nothing checks that the vector is good at this `n`, and a bare list that was cut short looks like a whole one.

    References
    ----------
    LDData, https://github.com/QMCSoftware/LDData

    LatNet Builder, https://github.com/umontreal-simul/latnetbuilder

    Examples
    --------
    >>> from io import StringIO
    >>> read_lattice(StringIO("N = 1024; z = [1, 275, 179]"), n=256, s=2)
    Lattice(n=256, z=(1, 19))
    """
    vector = parse_vector(read_text(path), file_name(path))
    return vector._replace(z=vector.z[: None if s is None else whole("s", s, 1, len(vector.z))]).lattice(n)


def lattice_text(lattice: Lattice) -> str:
    """The text that `write_lattice` saves."""
    header = ["# lattice", f"{lattice.s} # dimensions", f"{lattice.n} # points", "# the generating vector, from j = 1"]
    return "\n".join([*header, *map(str, lattice.z), ""])


def write_lattice(lattice: Lattice, path: File) -> None:
    """Save a lattice in LDData's form, which `read_lattice` reads back.

    Parameters
    ----------
    lattice : Lattice
        What to save.
    path : str, path or open file
        A file of that name is overwritten. An open file may be in text or binary mode, and is left open.

    Returns
    -------
    None

    Notes
    -----
    The file has the line ``# lattice``, then s, then N, then the components, one a line.

    References
    ----------
    LDData, https://github.com/QMCSoftware/LDData
    """
    write_text(path, lattice_text(require_lattice(lattice)))
