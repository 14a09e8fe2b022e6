"""The browser's side of the display, as text. Its files are joined, as a notebook or a lone file cannot fetch them."""

from functools import cache
from importlib.resources import files

_SCRIPTS = ("morph.js", "ticks.js", "plot.js", "saving.js", "tips.js", "inputs.js", "lab.js")
_STYLES = ("base.css", "controls.css", "figures.css", "lesson.css", "narrow.css")


def _joined(*names: str) -> str:
    return "\n".join((files(__package__) / "browser" / name).read_text(encoding="utf-8") for name in names)


@cache
def script(entry: str) -> str:
    """`entry` is the file that feeds the screens: live.js or file.js."""
    return _joined(*_SCRIPTS, entry)


@cache
def style() -> str:
    return _joined(*_STYLES)
