"""A part written to disk, in the format that the file's name asks for."""

import os
import warnings
from collections.abc import Callable
from pathlib import Path

from latticelab_dashboard.content.catalogue import Part
from latticelab_dashboard.export.figure_files import FORMATS, file_contents
from latticelab_dashboard.export.html import html_text
from latticelab_dashboard.settings.problem import Values

# HTML under one of these names would pass for a broken picture.
_OTHER_FORMATS = ("eps", "ps", "pgf", "jpg", "jpeg", "gif", "tif", "tiff", "webp", "xlsx")


def format_of(path: str | os.PathLike[str]) -> str:
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind in _OTHER_FORMATS:
        raise ValueError(f"A file cannot be written as .{kind}: end its name in .html, .{', .'.join(FORMATS)}.")
    return kind if kind in FORMATS else "html"


def write_whole(path: str | os.PathLike[str], contents: Callable[[], bytes]) -> Path:
    """An existing file is replaced only by a complete one."""
    target = Path(path)
    if target.is_dir():
        raise ValueError(f"{str(target)!r} is a folder: name a file, such as course.html.")
    draft = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        draft.touch()  # a place that cannot be written shows before the work, not after it
    except OSError as error:
        raise ValueError(f"{str(target)!r} cannot be written: {error.strerror}.") from None
    try:
        draft.write_bytes(contents())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
    return target


def write_part(path: str | os.PathLike[str], part: Part, values: Values) -> Path:
    kind, omissions = format_of(path), list[str]()

    def contents() -> bytes:
        if kind == "html":
            return html_text(part, values).encode()
        data, omissions[:] = file_contents(part, values, kind)
        return data

    target = write_whole(path, contents)
    for omission in omissions:
        warnings.warn(omission, stacklevel=3)
    return target
