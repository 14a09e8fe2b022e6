"""Reading an author's Python file. It is run as a program, so only whoever starts the lab can name one."""

import ast
import os
import runpy
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

from latticelab_dashboard.authoring.additions import Piece, try_out, with_piece
from latticelab_dashboard.content.catalogue import BUILT_IN, Catalogue
from latticelab_dashboard.content.scenes import Scene


@contextmanager
def _blamed_on(path: Path, line: int | None = None) -> Iterator[None]:
    """Turn any failure into one message, with the file's last line in its traceback or else the given one."""
    try:
        yield
    except (Exception, SystemExit) as error:
        own = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        is_syntax = isinstance(error, SyntaxError) and error.filename == str(path)
        line, words = (error.lineno, error.msg) if is_syntax else ((own or [line])[-1], str(error))  # type: ignore[union-attr]
        kind = "" if isinstance(error, ValueError) else f"{type(error).__name__}: "
        raise ValueError(f"{path.name}{f', line {line}' if line else ''}: {kind}{words}") from error


def _lines_of_names(tree: ast.Module) -> dict[str, int]:
    return {
        node.id if isinstance(node, ast.Name) else node.asname or node.name: statement.lineno
        for statement in tree.body
        for node in ast.walk(statement)
        if not isinstance(statement, ast.FunctionDef | ast.ClassDef)
        and (isinstance(node, ast.alias) or (isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)))
    }


def _pieces_in(value: Any) -> list[Piece]:
    if isinstance(value, Piece):
        return [value]
    entries = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ()
    return [entry for entry in entries if isinstance(entry, Piece)]


def _pieces(path: Path) -> list[tuple[Piece, int | None]]:
    """Return what the file's names hold, each once and with its line. A lesson's own figure is no piece by itself."""
    with _blamed_on(path):
        lines = _lines_of_names(ast.parse(path.read_bytes(), str(path)))
        if str(path.parent) not in sys.path:
            sys.path.append(str(path.parent))  # so that it can import the files beside it
        names = runpy.run_path(str(path), run_name=path.stem)
    found: dict[int, tuple[Piece, int | None]] = {}
    for name, value in names.items():
        for piece in () if name.startswith("_") else _pieces_in(value):
            found.setdefault(id(piece), (piece, lines.get(name)))
    owned = {id(getattr(piece, "figure", None)) for piece, _ in found.values()}
    if not (pieces := [entry for key, entry in found.items() if key not in owned]):
        raise ValueError(f"{path.name} holds no Chapter, Exercise, Figure or Scene: give each a name at its top level.")
    return sorted(pieces, key=lambda entry: isinstance(entry[0], Scene))  # a scene may open any of the others


@lru_cache(maxsize=8)
def _read(files: tuple[tuple[Path, int], ...]) -> Catalogue:
    catalogue = BUILT_IN
    for path, _ in files:
        for piece, line in _pieces(path):
            with _blamed_on(path, line):
                catalogue = with_piece(catalogue, piece)
                try_out(piece, catalogue)
    return catalogue


def catalogue_from(paths: Sequence[str | os.PathLike[str]]) -> Catalogue:
    """Return the built-in catalogue with these files' pieces. A file is run again only when it has changed."""
    files = list(dict.fromkeys(Path(path).resolve() for path in paths))
    for path in files:
        if not path.is_file() or path.suffix != ".py":
            raise ValueError(f"{str(path)!r} is not a Python file that exists: name one, such as lessons.py.")
    return _read(tuple((path, path.stat().st_mtime_ns) for path in files))
