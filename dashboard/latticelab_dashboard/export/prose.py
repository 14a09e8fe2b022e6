"""Convert a notebook's cells to HTML that needs no other file and no network.

nbconvert lays out the cells. Before that, this module typesets their formulas, embeds their pictures and connects
their links. Whatever it cannot keep, it reports.
"""

import base64
import html
import logging
import mimetypes
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import nbformat
from bs4 import BeautifulSoup, NavigableString
from markupsafe import escape
from mistune import HTMLRenderer
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from latticelab_dashboard.export.formulas import Formulas
from latticelab_dashboard.markup.elements import element

# nbconvert's own template needs jQuery for JavaScript outputs, and deletes from a raw cell whatever looks like a tag.
_TEMPLATE = """
{%- extends "basic/index.html.j2" -%}
{% block data_javascript scoped %}<script>{{ output.data["application/javascript"] }}</script>{% endblock %}
{% block rawcell scoped %}<div class="cell raw_cell"><pre>{{ cell.source | e }}</pre></div>{% endblock %}
"""
# An output offers its content in several types, and the first of these is shown.
_OUTPUT_TYPES = (
    *("application/javascript", "text/html", "text/markdown", "image/svg+xml", "text/latex"),
    *("image/png", "image/jpeg", "image/gif", "image/webp", "text/plain"),
)

_DOLLAR_FORMULA = (
    r"(?<!\\)\$\$.+?(?<!\\)\$\$"
    r"|(?<!\\)\$(?:\\text\{[^{}]*\}|\\.|(?!\n\s*\n)[^$\\`])++\$"  # within one paragraph
    r"|\\begin\{(?P<environment>[A-Za-z]+\*?)\}.*?\\end\{(?P=environment)\}"
    r"|\\(?:eq)?ref\{[^{}]+\}"  # a reference needs no dollar signs
)
_BRACKET_FORMULA = r"\\\(.+?\\\)|\\\[.+?\\\]"
_CODE = (
    r"(?P<fence>```+|~~~+)[^`\n]*\n.*?(?:(?P=fence)|\Z)"
    r"|(?<![\\`])(?P<ticks>`++)(?:(?!\n\s*\n).)+?(?<!`)(?P=ticks)(?!`)"
    r"|<(?P<tag>code|pre|script|style)\b.*?</(?P=tag)>|<!--.*?-->"
)
# Markdown would read the *, _ and | of a formula as its own syntax. So each formula is hidden as a word of hexadecimal
# digits while Markdown is converted. Code is matched too, so that its dollar signs are passed over.
_TO_HIDE = re.compile(rf"{_CODE}|(?P<formula>{_DOLLAR_FORMULA}|\\\\\(.+?\\\\\)|\\\\\[.+?\\\\\])", re.DOTALL)
_HIDDEN = re.compile(r"HIDDENTEX([0-9a-f]+)X")
_FORMULA_FROM_MARKDOWN = re.compile(f"{_HIDDEN.pattern}|{_BRACKET_FORMULA}", re.DOTALL)
_FORMULA_IN_HTML = re.compile(f"{_DOLLAR_FORMULA}|{_BRACKET_FORMULA}", re.DOTALL)
_WITHOUT_FORMULAS = "code, pre, script, style, textarea, svg, .tex2jax_ignore, .mathjax_ignore"

_FILE_ATTRIBUTES = {"src": "[src]", "srcset": "[srcset]", "poster": "video[poster]", "data": "object[data]"}
_FILE_ATTRIBUTES |= {"href": "link[href], image[href]"}
_MEDIA = ("image/", "audio/", "video/")
_FILE_IN_STYLE = re.compile(r"""url\(\s*+["']?+(?!data:|#)([^"')]+)""")


def has_tag(cell: Any, tag: str) -> bool:
    """Return whether a cell has a tag. Some tools write remove_cell for remove-cell, so both spellings count."""
    return tag in (each.replace("_", "-") for each in cell.metadata.get("tags", ()))


def _hide(found: re.Match[str]) -> str:
    if not (tex := found["formula"]):
        return found[0]
    if found.string[: found.start()].rpartition("\n")[2].lstrip().startswith(">"):
        tex = re.sub(r"\n[ >]*>", "\n", tex)  # the marks of a block quote are not part of the formula
    return f"HIDDENTEX{tex.encode(errors='replace').hex()}X"


def _revealed(text: str, quote: Callable[[str], str] = str) -> str:
    return _HIDDEN.sub(lambda found: quote(bytes.fromhex(found[1]).decode()), text)


def _without_delimiters(formula: str) -> tuple[str, bool]:
    """Return a formula's TeX, and whether it belongs in running text."""
    formula = re.sub(r"&(lt|gt|amp);", lambda entity: html.unescape(entity[0]), formula)
    if not (opening := re.match(r"\$\$?|\\+[(\[]", formula)):
        return formula, not formula.startswith(r"\begin")
    return formula[opening.end() : -opening.end()], opening[0] == "$" or opening[0].endswith("(")


def _link_key(name: str) -> str:
    """Reduce a heading or a link's target to its letters and digits, on which Jupyter's and GitHub's links agree."""
    return re.sub(r"[\W_]", "", unquote(name)).casefold()


class _Renderer(IPythonRenderer):
    """Render Markdown like nbconvert, but leave pictures alone, because nbconvert fails at a missing attachment."""

    image = HTMLRenderer.image


class _CellConverter:
    """Convert the Markdown and the outputs of one cell to HTML, in place. `remark` is called for whatever is lost."""

    def __init__(self, cell: Any, formulas: Formulas, folder: Path, remark: Callable[[str], object]) -> None:
        self._cell, self._formulas, self._folder, self._remark = cell, formulas, folder, remark

    def convert(self) -> None:
        if self._cell.cell_type == "markdown":
            self._cell.source = self._from_markdown(self._cell.source)
        elif self._cell.cell_type == "code":
            for output in self._cell.outputs:
                if "data" in output:
                    output.data = self._shown_data(output.data)

    def _shown_data(self, data: dict[str, Any]) -> dict[str, Any]:
        """Choose the type in which an output is shown, and convert it to HTML where nbconvert would lose something."""
        kind = next((kind for kind in _OUTPUT_TYPES if kind in data), None)
        if kind in (None, "text/plain") and (others := [each for each in data if each != kind]):
            self._remark(f"an output of the type {others[0]} cannot be shown{', except as text' if kind else ''}.")
        if kind == "text/html":
            return {kind: self._completed(data[kind], _FORMULA_IN_HTML)}
        if kind == "text/latex":
            return {"text/html": self._completed(escape(data[kind]), _FORMULA_IN_HTML)}
        if kind == "text/markdown":
            return {"text/html": self._from_markdown(data[kind])}
        if kind in ("image/gif", "image/webp"):
            return {"text/html": f'<img src="data:{kind};base64,{escape(data[kind])}">'}
        return {kind: data[kind]} if kind else {"text/html": ""}

    def _from_markdown(self, source: str) -> str:
        markdown = MarkdownWithMath(renderer=_Renderer(escape=False, exclude_anchor_links=True))
        return self._completed(markdown.render(_TO_HIDE.sub(_hide, source)), _FORMULA_FROM_MARKDOWN)

    def _completed(self, source: str, formula: re.Pattern[str]) -> str:
        """Return HTML with its headings named, its formulas typeset and its files embedded."""
        page: Any = BeautifulSoup(f"<div>{source}</div>", "html.parser")
        for heading in page.select("h1, h2, h3, h4, h5, h6"):
            heading.attrs.setdefault("id", _revealed(heading.text).strip().replace(" ", "-"))
        literal = {id(text) for each in page.select(_WITHOUT_FORMULAS) for text in each.find_all(string=True)}
        for text in page.find_all(string=formula):
            if type(text) is NavigableString and id(text) not in literal:  # a comment is a subclass
                text.replace_with(BeautifulSoup(self._typeset(text, formula), "html.parser"))
        for attribute, selector in _FILE_ATTRIBUTES.items():
            for each in page.select(selector):
                each[attribute] = self._embedded(_revealed(each[attribute]))
        styles = [each.text for each in page.select("style")] + [each["style"] for each in page.select("[style]")]
        for address in _FILE_IN_STYLE.findall(" ".join(styles)):
            self._remark(f"{address} is not in the handout, because only a style refers to it.")
        if page.select(".mermaid"):
            self._remark("a Mermaid diagram cannot be drawn, so its source is shown instead.")
        page.div.unwrap()
        return _revealed(str(page), html.escape)  # what is still hidden was in indented code, or in an attribute

    def _typeset(self, text: str, formula: re.Pattern[str]) -> str:
        """Return plain text as HTML, with its formulas typeset."""
        pieces, position = [], 0
        for found in formula.finditer(text):
            tex, is_inline = _without_delimiters(_revealed(found[0]))
            pieces.append(escape(text[position : found.start()]))
            try:
                pieces.append(self._formulas.html(tex, is_inline))
            except ValueError as error:
                self._remark(f"{error} Its TeX source is shown instead.")
                pieces.append(element("code", tex))
            position = found.end()
        return "<span>" + "".join([*pieces, escape(text[position:])]) + "</span>"

    def _embedded(self, address: str) -> str:
        """Return a picture, a sound or a video as a data URL. Any other address is reported, and returned as it is."""
        if not address or address.startswith(("data:", "about:")):
            return address
        name = unquote(address)
        if address.startswith("attachment:"):
            attachments = {unquote(key): value for key, value in self._cell.get("attachments", {}).items()}
            for kind, data in attachments.get(name.removeprefix("attachment:"), {}).items():
                return f"data:{kind};base64,{data}"
            reason = "the cell has no such attachment"
        elif re.match(r"(https?:)?//", address, re.IGNORECASE):
            reason = "it needs a network"
        elif (kind := mimetypes.guess_type(name := name.partition("?")[0])[0] or "").startswith(_MEDIA):
            try:
                return f"data:{kind};base64,{base64.b64encode((self._folder / name).read_bytes()).decode()}"
            except (OSError, ValueError):
                reason = "the file is missing or cannot be read"
        else:
            reason = "only pictures, sounds and videos are embedded"
        self._remark(f"{name} is not in the handout, because {reason}.")
        return address


def _connect_links(body: str, remark: Callable[[str], object]) -> str:
    """Point each link within the notebook at its target, and report the links that lead nowhere."""
    page: Any = BeautifulSoup(body, "html.parser")
    targets = [each.get("id") or each["name"] for each in page.select("[id]:not([id='']), a[name]")]
    similar = {_link_key(target): target for target in reversed(targets)}
    for link in page.select("a[href]"):
        address = unquote(link["href"])
        if not address.startswith("#"):
            if address and not re.match(r"[A-Za-z][\w+.-]*:|//", address):
                remark(f"the link to {address} works only if that file is handed out too.")
        elif address[1:] in (*targets, "", "top"):
            continue
        elif target := similar.get(_link_key(address)):
            link["href"] = f"#{target}"
        else:
            remark(f"the link to {address} leads nowhere, because the handout has no such heading.")
    return str(page)


def cells_html(cells: dict[str, Any], folder: Path, remark: Callable[[str], object]) -> str:
    """Return cells as HTML. Their pictures are read from `folder`, and their keys name them in the calls of `remark`.

    The tags remove-cell, remove-input and remove-output hide a cell or a part of it.
    """
    trial = Formulas()
    if any(r"\label" in str(cell) for cell in cells.values()):  # a reference may come before its equation
        for cell in cells.values():
            _CellConverter(nbformat.from_dict(cell), trial, folder, lambda words: None).convert()
    notebook, formulas = nbformat.v4.new_notebook(), Formulas(trial.numbers)
    for name, original in cells.items():
        cell, remarks = nbformat.from_dict(original), list[str]()  # a copy
        if has_tag(cell, "remove-output") and cell.cell_type == "code":
            cell.outputs = []
        _CellConverter(cell, formulas, folder, remarks.append).convert()  # even a hidden cell can define macros
        if has_tag(cell, "remove-cell") or (has_tag(cell, "remove-input") and cell.cell_type != "code"):
            continue
        if has_tag(cell, "remove-input"):
            cell.metadata.transient = {"remove_source": True}
        notebook.cells.append(cell)
        for words in remarks:
            remark(f"{name}: {words}")
    exporter = HTMLExporter(
        template_name="basic",
        raw_template=_TEMPLATE,
        filters=dict.fromkeys(("markdown2html", "strip_files_prefix"), lambda converted: converted),
        exclude_input_prompt=True,
        exclude_output_prompt=True,
        log=logging.Logger(__name__, logging.ERROR),  # it would warn about every plot that has no alternative text
    )
    return _connect_links(exporter.from_notebook_node(notebook)[0], remark)
