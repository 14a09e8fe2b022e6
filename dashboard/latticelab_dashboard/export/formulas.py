"""Typeset a notebook's formulas, with the macros, environments, equation tags and references that Jupyter understands.

The typesetter in markup/typesetting.py takes one self-contained formula. This module reduces a notebook's TeX to that.
"""

import re
from collections import deque
from dataclasses import dataclass, field
from itertools import cycle
from typing import NamedTuple

from markupsafe import Markup

from latticelab_dashboard.markup.elements import element
from latticelab_dashboard.markup.typesetting import outlines

_TOKEN = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[A-Za-z]+|\\.|#\d|%[^\n]*|.", re.DOTALL)
_DEFINING = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\def", r"\DeclareMathOperator")
_MAX_EXPANDED_TOKENS = 100_000
# The environments that number their rows in LaTeX, and the unnumbered ones that draw them. Jupyter shows only \tag.
_DISPLAYS = {"align": "align*", "flalign": "align*", "alignat": "align*", "eqnarray": "align*"}
_DISPLAYS |= dict.fromkeys(("gather", "multline", "equation", "displaymath"), "matrix")
_INNER_ENVIRONMENTS = re.compile(r"aligned|gathered|split|array|subarray|cases|(small|[pbBvV])?matrix\*?")

Tokens = deque[str]


class _Macro(NamedTuple):
    body: list[str]
    argument_count: int = 0
    default: list[str] | None = None  # the value of an optional first argument


def _joined(tokens: list[str]) -> str:
    """Join tokens as TeX, with a space wherever a letter would otherwise become part of the command before it."""
    return "".join(
        f" {token}" if token[0].isalpha() and re.fullmatch(r"\\[A-Za-z]+", before) else token
        for before, token in zip(["", *tokens], tokens, strict=False)
    )


def _take(tokens: Tokens, wanted: str) -> bool:
    """Skip spaces, remove the next token if it is `wanted`, and return whether it was."""
    while tokens and tokens[0].isspace():
        tokens.popleft()
    return bool(tokens) and tokens[0] == wanted and bool(tokens.popleft())


def _until(tokens: Tokens, closing: str) -> list[str]:
    """Remove the tokens up to the first `closing` outside braces, and return them without it."""
    taken, depth = list[str](), 0
    while tokens:
        if (token := tokens.popleft()) == closing and depth == 0:
            return taken
        depth += (token == "{") - (token == "}")
        taken.append(token)
    raise ValueError(f"a {closing} is missing")


def _argument(tokens: Tokens) -> list[str]:
    """Remove and return a command's argument, which is a group in braces or a single token."""
    if _take(tokens, "{"):
        return _until(tokens, "}")
    if not tokens:
        raise ValueError("an argument is missing")
    return [tokens.popleft()]


def _optional_argument(tokens: Tokens) -> list[str] | None:
    return _until(tokens, "]") if _take(tokens, "[") else None


def _definition(command: str, tokens: Tokens) -> tuple[str, _Macro]:
    """Read what follows a command such as \\newcommand, and return the macro's name and meaning."""
    is_starred = _take(tokens, "*")
    name = "".join(_argument(tokens)).strip()
    if command == r"\DeclareMathOperator":
        return name, _Macro([r"\operatorname", *["*"] * is_starred, "{", *_argument(tokens), "}"])
    if command == r"\def":
        parameters = "".join(_until(tokens, "{")).strip()
        if not "#1#2#3#4#5#6#7#8#9".startswith(parameters):
            raise ValueError(f"the parameters of {name} must be written as #1#2…, with nothing between them")
        return name, _Macro(_until(tokens, "}"), parameters.count("#"))
    count = "".join(_optional_argument(tokens) or "0").strip()
    if not re.fullmatch("[0-9]", count):
        raise ValueError(f"the number of arguments of {name} must be a digit")
    default = _optional_argument(tokens)
    return name, _Macro(_argument(tokens), int(count), default)


def _expansion(macro: _Macro, tokens: Tokens) -> list[str]:
    """Read a macro's arguments, and return its body with them filled in."""
    arguments = []
    if macro.default is not None:
        given = _optional_argument(tokens)
        arguments.append(macro.default if given is None else given)
    while len(arguments) < macro.argument_count:
        arguments.append(_argument(tokens))
    values = {f"#{number}": argument for number, argument in enumerate(arguments, 1)}
    return [each for token in macro.body for each in values.get(token, [token])]


def _as_text(tokens: list[str], is_bracketed: bool) -> list[str]:
    return [r"\text", "{", *(["(", *tokens, ")"] if is_bracketed else tokens), "}"]


@dataclass
class _Row:
    cells: list[list[str]] = field(default_factory=lambda: [[]])
    number: list[str] = field(default_factory=list)  # the argument of \tag
    tag: str = ""  # the TeX that shows the number
    label: str = ""


def _rows(tokens: Tokens) -> tuple[str, list[_Row]]:
    """Split a formula into rows and cells. Also return the name of its display environment, or "" if it has none."""
    display, rows, depth = "", [_Row()], 0
    while tokens:
        token = tokens.popleft()
        if environment := re.fullmatch(r"\\(begin|end)\s*\{(.*)\}", token):
            if (name := environment[2].removesuffix("*")) in _DISPLAYS and depth == 0:
                display = name
                if token.startswith(r"\begin") and name == "alignat":
                    _argument(tokens)  # the number of columns
                continue
            if not _INNER_ENVIRONMENTS.fullmatch(environment[2]) and name not in _DISPLAYS:
                raise ValueError(f"the environment {environment[2]} is unknown")
            depth += 1 if environment[1] == "begin" else -1
        depth += (token == "{") - (token == "}")
        if token == r"\tag":
            is_starred, rows[-1].number = _take(tokens, "*"), _argument(tokens)
            rows[-1].tag += _joined(_as_text(rows[-1].number, is_bracketed=not is_starred))
        elif token == r"\label":
            rows[-1].label = "".join(_argument(tokens))
        elif token == "\\\\" and depth == 0:
            if tokens and tokens[0] == "[":
                _optional_argument(tokens)  # extra space between the rows
            rows.append(_Row())
        elif token == "&" and depth == 0:
            rows[-1].cells.append([])
        elif token not in (r"\nonumber", r"\notag"):
            rows[-1].cells[-1].append(token)
    return display, [row for row in rows if row.tag or any("".join(cell).strip() for cell in row.cells)]


def _layout(display: str, rows: list[_Row]) -> str:
    """Write rows as one formula. The tags go into a column of their own, on the right."""
    if len(rows) == 1:
        [row] = rows
        return " ".join([*map(_joined, row.cells), *([rf"\qquad {row.tag}"] if row.tag else [])])
    has_tags, lines = any(row.tag for row in rows), []
    columns = max(len(row.cells) for row in rows)
    for row in rows:
        cells = [_joined(cell) for cell in row.cells] + [""] * (columns - len(row.cells))
        if display == "eqnarray":  # its rows are a &=& b, where align has a &= b
            cells = [cells[0], " ".join(cells[1:])]
        lines.append(" & ".join([*cells, rf"\qquad {row.tag}"] if has_tags else cells))
    if _DISPLAYS.get(display) == "align*":
        return r"\begin{align*}" + r" \\ ".join(lines) + r"\end{align*}"
    return r"\begin{matrix}" + r" \\ ".join(rf"\displaystyle {line}" for line in lines) + r"\end{matrix}"


def _flat_text(text: re.Match[str]) -> str:
    """Split the argument of \\text at its formulas, and drop any braces and \\text from the words between them."""
    pieces = re.split(r"(?<!\\)\$", text[1])
    flat = "".join(
        f"{{{piece}}}" if is_formula else r"\text{" + re.sub(r"\\text(?=\{)|(?<!\\)[{}]", "", piece) + "}"
        for piece, is_formula in zip(pieces, cycle([False, True]))
        if piece
    )
    return flat if len(pieces) == 1 else f"{{{flat}}}"


def _simplified(tex: str) -> str:
    """Rewrite two constructions that the typesetter misreads: markup inside \\text, and names such as arg\\,max."""
    tex = re.sub(r"\\text\s*\{((?:\$[^$]*\$|\\.|[^{}$\\]|\{[^{}]*\})*+)\}", _flat_text, tex)
    return re.sub(
        r"\\operatorname(\*?)\s*\{([^{}]*[^A-Za-z{}][^{}]*)\}",
        lambda name: rf"\mathop{{\mathrm{{{name[2]}}}}}" + (r"\limits " if name[1] else ""),
        tex,
    )


class Formulas:
    """Typeset the formulas of one notebook in order. A macro applies from its definition onwards, as in Jupyter.

    `numbers` maps the label of each equation seen so far to the argument of its \\tag. To resolve references to later
    equations, pass the `numbers` of an earlier run through the same notebook.
    """

    def __init__(self, numbers: dict[str, list[str]] | None = None) -> None:
        self._macros: dict[str, _Macro] = {}
        self.numbers = dict(numbers or {})

    def _expanded(self, tex: str) -> Tokens:
        """Remember and remove the definitions in a formula, remove its comments, and expand its macros."""
        tokens = deque(token for token in _TOKEN.findall(tex) if not token.startswith("%"))
        result, added = Tokens(), 0
        while tokens:
            token = tokens.popleft()
            if token in _DEFINING:
                name, macro = _definition(token, tokens)
                if token != r"\providecommand" or name not in self._macros:
                    self._macros[name] = macro
            elif token in self._macros:
                expansion = _expansion(self._macros[token], tokens)
                tokens.extendleft(reversed(expansion))
                if (added := added + len(expansion)) > _MAX_EXPANDED_TOKENS:
                    raise ValueError(f"the expansion of {token} does not end")
            else:
                result.append(token)
        return result

    def _resolved(self, cell: list[str]) -> list[str]:
        """Replace each \\ref and \\eqref by the number of the equation to which it refers."""
        tokens, result = deque(cell), list[str]()
        while tokens:
            if (token := tokens.popleft()) not in (r"\ref", r"\eqref"):
                result.append(token)
            elif (label := "".join(_argument(tokens))) in self.numbers:
                result += _as_text(self.numbers[label], is_bracketed=token == r"\eqref")
            else:
                raise ValueError(rf"no equation has both \label{{{label}}} and a \tag on the same line")
        return result

    def plain_tex(self, tex: str) -> str:
        """Return a formula without macros, tags or references. It is empty if the formula only defines macros."""
        try:
            display, rows = _rows(self._expanded(tex))
            self.numbers |= {row.label: row.number for row in rows if row.label and row.number}
            for row in rows:
                row.cells = list(map(self._resolved, row.cells))
        except ValueError as error:
            raise ValueError(f"The formula {' '.join(tex.split())} cannot be typeset, because {error}.") from None
        return " ".join(_simplified(_layout(display, rows)).split()) if rows else ""

    def html(self, tex: str, is_inline: bool) -> Markup:
        """Return a formula as HTML, or raise ValueError with the reason why it cannot be typeset."""
        if not (plain := self.plain_tex(tex)):
            return Markup()
        kind = "math" if is_inline else "math display"
        return element("span", outlines(plain, is_inline), kind=kind, role="img", aria_label=plain)
