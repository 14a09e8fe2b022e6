"""From a user's bytes to lines of text: the one place that knows about sizes and encodings."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from latticelab.arguments import shown

MAX_BYTES = 2**20
# UTF-32's little-endian mark starts with UTF-16's, so it goes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(data: bytes) -> str:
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


def read_text(path: str | os.PathLike[str]) -> str:
    try:
        with Path(path).open("rb") as file:
            return decode(file.read(MAX_BYTES + 1))
    except TypeError:
        raise ValueError(f"path = {shown(path)} is not a path: give a file's name.") from None
    except OSError as error:
        raise ValueError(f"path = {os.fspath(path)!r} cannot be read ({error.strerror}): check the name.") from error


def plain_lines(text: str) -> list[str]:
    """With invisible marks removed, and typographic spaces, minus signs and fractions made plain."""
    if len(text) > MAX_BYTES:
        raise ValueError("The text is over the limit of 1 MB.")
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞⁰¹²³⁴-⁹])", "^", text)  # 10² must not turn into 102
    text = re.sub(r"[\ufeff\u200b-\u200f\u2060\x1a]", "", unicodedata.normalize("NFKC", text))
    return text.translate(str.maketrans("−–⁄“”‘’", "--/\"\"''")).splitlines()
