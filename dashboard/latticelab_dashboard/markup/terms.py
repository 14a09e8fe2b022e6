r"""Turn prose into HTML, with glossary terms that explain themselves on hover or tap, and with inline formulas.

An inline formula is TeX between \( and \), as in LaTeX. A dollar sign is an ordinary character.
"""

import re
from collections.abc import Callable

from markupsafe import Markup

from latticelab_dashboard.markup.elements import element, join, text
from latticelab_dashboard.markup.glossary import GLOSSARY
from latticelab_dashboard.markup.typesetting import inline_formula
from latticelab_dashboard.plotting import wording

_KEYS = {spelling.lower(): key for key, term in GLOSSARY.items() for spelling in term.spellings}
_SPELLINGS = re.compile(
    rf"(?<![\w-])({'|'.join(map(re.escape, sorted(_KEYS, key=len, reverse=True)))})(?![\w-])", re.IGNORECASE
)
_INLINE_FORMULA = re.compile(r"\\\((.+?)\\\)", re.DOTALL)
# A line should not break inside N = 127, 1 − x, [0, 1] or (x₇, x₈).
_SHORT_FORMULA = re.compile(r" [=≠≤≥−] |[(\[][^\s,(\[]{1,4}, [^\s,]{1,4}[)\]]")


def term(key: str, words: str) -> Markup:
    """Return `words` with the glossary's entry for `key` as their tooltip, if there is such an entry."""
    if key not in GLOSSARY:
        return text(words)
    return element("dfn", text(words), tabindex=0, data_tip=wording.unicode_scripts(GLOSSARY[key].meaning))


def with_formulas(words: str, write_text: Callable[[str], Markup] = text) -> Markup:
    """Typeset the inline formulas in `words`, and convert the text between them with `write_text`."""
    pieces = _INLINE_FORMULA.split(words)
    if len(pieces) == 1:
        return write_text(words)
    return join(inline_formula(piece) if index % 2 else write_text(piece) for index, piece in enumerate(pieces))


def with_glossary_terms(words: str, seen: set[str] | None = None) -> Markup:
    """Return prose as HTML, with its inline formulas typeset and the first use of each glossary term marked.

    `seen` collects the keys of the marked terms. Pass the same set for passages that are read together.
    """
    marked = set() if seen is None else seen
    return with_formulas(words, lambda passage: mark_terms(passage, marked))


def mark_terms(words: str, seen: set[str]) -> Markup:
    """Mark the glossary terms in `words` whose keys are not in `seen`, and add their keys to it."""
    pieces = []
    unbreakable = _SHORT_FORMULA.sub(lambda formula: formula[0].replace(" ", "\N{NO-BREAK SPACE}"), words)
    for index, piece in enumerate(_SPELLINGS.split(unbreakable)):
        key = _KEYS.get(piece.lower()) if index % 2 else None
        pieces.append(text(piece) if key is None or key in seen else term(key, piece))
        seen.add(key or "")
    return join(pieces)
