"""From a user's bytes to lines of text: the one place that knows about sizes and encodings."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

from latticelab.support import shown

File = str | os.PathLike[str] | IO[str] | IO[bytes]

MAX_BYTES = 2**20
MAX_ENTRIES = 100_000
# UTF-32's little-endian mark starts with UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
    """The text of a file of at most 1 MB, in UTF-8, UTF-16, UTF-32 or Windows-1252."""
    if len(data) > MAX_BYTES:
        raise ValueError("The file is over the limit of 1 MB, far more than a vector or its weights take.")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and 4 * data.count(0) > len(data):
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise ValueError("The file is cut off or is not text: save it again as plain text.") from None
        text = data.decode("cp1252", "replace")  # only titles can differ between code pages
    if re.search(r"[\x00-\x08]", text):
        raise ValueError("The file is not text: save it as plain text or CSV.")
    return text


@contextmanager
def _opened(path: File, mode: str) -> Iterator[Any]:
    """A file that came open stays open."""
    action, method = ("read", "read") if mode == "rb" else ("written", "write")
    is_name = isinstance(path, str | os.PathLike)
    if not (is_name or hasattr(path, method)) or "\0" in str(path):
        raise ValueError(f"path = {shown(path)} is not a path: give a file's name, or an open file.")
    try:
        with Path(path).open(mode) if isinstance(path, str | os.PathLike) else nullcontext(path) as file:
            yield file
    except UnicodeError:
        raise ValueError("path is open in the wrong encoding: open it in binary mode, or give its name.") from None
    except (OSError, ValueError) as error:
        if isinstance(error, OSError) and is_name:
            raise ValueError(f"path = {str(path)!r} cannot be {action} ({error.strerror}): check the name.") from error
        raise ValueError(f"path cannot be {action} ({error}): open it to {method}, or give its name.") from error


def file_name(path: File) -> str:
    name = path if isinstance(path, str | os.PathLike) else getattr(path, "name", "")
    return Path(name).name if isinstance(name, str | os.PathLike) else ""


def read_text(path: File) -> str:
    with _opened(path, "rb") as file:
        data = file.read(MAX_BYTES + 1)
        # A pipe or a socket may hand over less than was asked for.
        while len(data) <= MAX_BYTES and (more := file.read(MAX_BYTES + 1 - len(data))):
            data += more
    if isinstance(data, str):  # Windows opens text as cp1252, which turns UTF-8's mark into three letters
        data = data.removeprefix(codecs.BOM_UTF8.decode("cp1252")).encode(errors="replace")
    return decode(data)


def write_text(path: File, text: str) -> None:
    with _opened(path, "wb") as file:
        try:
            file.write(text.encode())
        except TypeError:
            file.write(text)


def _require_short(text: str) -> None:
    if len(text) > MAX_BYTES:
        raise ValueError("The text is over the limit of 1 MB.")


def plain_lines(text: str) -> list[str]:
    """With invisible marks removed, and typographic spaces, minus signs and fractions made plain."""
    _require_short(text)
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞⁰¹²³⁴-⁹])", "^", text)  # 10² must not turn into 102
    # Letter by letter, as normalising a long run of accents takes quadratic time.
    text = text.translate({ord(letter): unicodedata.normalize("NFKC", letter) for letter in set(text)})
    _require_short(text)  # one ligature can stand for 18 letters
    text = re.sub(r"[\ufeff\u200b-\u200f\u2060\x1a]", "", text)
    lines = text.translate(str.maketrans("−–⁄“”‘’", "--/\"\"''")).splitlines()
    if len(lines) > MAX_ENTRIES or len(re.findall(r"[\w.]+", text)) > MAX_ENTRIES:
        raise ValueError(f"The text is over the limit of {MAX_ENTRIES:,} lines or numbers: keep the first ones only.")
    if sum(map(text.count, ",;\t|")) > 2 * MAX_ENTRIES:
        raise ValueError(f"The text is over the limit of {2 * MAX_ENTRIES:,} cells: remove its empty columns.")
    return lines
