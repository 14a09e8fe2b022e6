"""Typeset TeX as SVG outlines, which look the same on the page, in a notebook and in an offline file."""

import re
import threading
from functools import lru_cache
from xml.etree import ElementTree

from markupsafe import Markup, escape

from latticelab_dashboard.markup.elements import box, element

_SIZE = 24
_EM = 1.2 / _SIZE  # a little larger than the text around it
_typesetter = threading.Lock()
_GLYPH = re.compile(r'<symbol id="([^"]+)"[^>]*><path[^>]*></symbol>')
_SCRIPTED = ("msub", "msup", "msubsup", "munder", "mover", "munderover")


def _repair(mathml: ElementTree.Element) -> None:
    """Rewrite the constructions that ziamath would draw wrongly."""
    for node in list(mathml.iter()):
        if node.get("mathvariant") == "double-struck":  # \mathbb, which ziamath knows under another name
            node.set("mathvariant", "double")
        if node.tag == "mo" and len(node):  # \mathop and \mathrel, whose content would be left out
            node.tag = "mrow"
            node.append(ElementTree.Element("mspace", width="0.167em"))
        # ziamath measures a row without its stretchy operators, such as ∑. If one of them carries a script, the
        # measurement is about 80 lines, and so are the brackets around it. An empty row has no valid size either.
        if node.tag in _SCRIPTED and node[0].tag == "mo":
            node[0].set("stretchy", "false")
        if node.tag in ("mrow", "mtd") and all(child.tag == "mo" and not child.text for child in node):
            node.append(ElementTree.Element("mspace"))
        # In TeX, \Vert and / keep their size. The bars of a matrix look the same in MathML, but have to grow.
        if node.find("mtable") is None:
            for child in node:
                if child.text in ("‖", "|", "/") and not child.attrib:
                    child.set("stretchy", "false")
        if node.get("rowspacing") == "3pt":  # the rows of align would almost touch
            node.set("rowspacing", "0.4em")


def _merge_nested_rows(mathml: ElementTree.Element) -> None:
    """Unwrap each row that is the only content of another row. Each level of nesting doubles ziamath's work."""
    for node in mathml.iter():
        while node.tag in ("math", "mrow", "mtd") and len(node) == 1 and node[0].tag == "mrow" and not node[0].attrib:
            node[:] = node[0]


def _shortened_glyph(path: re.Match[str]) -> str:
    """Write a glyph's outline with integer coordinates and no optional spaces, which halves its length.

    ziamath draws glyphs with 12 units to the em. Multiplied by 20, they are rounded by at most 1/480 of an em.
    """
    rounded = re.sub(r"-?[\d.]+", lambda number: str(round(20 * float(number[0]))), path[1])
    commands = re.sub(r" ?([A-Z-]) ?", r"\1", rounded)
    return f'<path transform="scale(.05)" d="{commands}"/></symbol>'


@lru_cache(maxsize=256)
def without_repeated_glyphs(html: Markup) -> Markup:
    """Keep only the first outline of each glyph in HTML with several formulas. The others refer to it by its id."""
    defined = set[str]()

    def first_only(glyph: re.Match[str]) -> str:
        is_repeated = glyph[1] in defined
        defined.add(glyph[1])
        return "" if is_repeated else glyph[0]

    return Markup(_GLYPH.sub(first_only, html))


@lru_cache(maxsize=2048)
def outlines(tex: str, is_inline: bool = True) -> Markup:
    """Return one formula as an SVG element that is aligned with the text's baseline. Invalid TeX raises ValueError."""
    failure = f"The formula {tex} cannot be typeset"
    with _typesetter:
        import ziamath  # imported late, because loading its font is slow
        from ziamath.tex import tex2mml

        try:
            mathml = ElementTree.fromstring(re.sub(r' xmlns="[^"]*"', "", tex2mml(tex, is_inline), count=1))
            mathml.set("mathcolor", "currentColor")
            _repair(mathml)
            _merge_nested_rows(mathml)
            drawing = ziamath.Math(mathml, size=_SIZE)
            svg = re.sub(r'<path d="([^"]*)" /></symbol>', _shortened_glyph, drawing.svg())
        except Exception as error:  # the parser raises a dozen exception types with no common base
            raise ValueError(f"{failure}.") from error
        letters = " ".join(mathml.itertext())
        # A command that the parser does not know would be drawn as its letters.
        if unknown := re.search(r"\\[A-Za-z]+", letters):
            raise ValueError(f"{failure}, because the command {unknown[0]} is unknown.")
        if missing := [letter for letter in letters if letter.isalpha() and not drawing.font.glyphindex(letter)]:
            raise ValueError(f"{failure}, because the font has no letter {missing[0]}.")
    found = re.search(r'width="[\d.]+" height="[\d.]+"(?=[^>]*viewBox="\S+ (\S+) (\S+) (\S+)")', svg)
    if not found:
        raise ValueError(f"{failure}.")
    top, width, height = (_EM * float(length) for length in found.groups())  # from the baseline
    return Markup(svg.replace(found[0], f'style="width:{width:.2f}em;vertical-align:{-top - height:.2f}em"', 1))


@lru_cache(maxsize=2048)
def inline_formula(tex: str) -> Markup:
    """Return a formula for running text. Invalid TeX is shown as it was written, because it may be a user's text."""
    try:
        return element("span", outlines(tex), kind="inline-formula", role="img", aria_label=tex)
    except ValueError:
        return escape(rf"\({tex}\)")


def formula(tex: str) -> Markup:
    """Return a displayed formula. On a narrow screen it may wrap where `tex` has a line break."""
    pieces = (outlines(piece) for piece in tex.splitlines() if piece.strip())
    return without_repeated_glyphs(box("formula", pieces, role="img", aria_label=tex))
