"""The conversion of cells to HTML. The outputs are given, so no kernel is started."""

import base64

import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output, new_raw_cell

from latticelab_dashboard.export.prose import cells_html

DOT = base64.b64encode(b"dot").decode()


@pytest.fixture
def convert(tmp_path):
    """Return a function from cells, or Markdown texts, to the parsed HTML and the remarks."""
    (folder := tmp_path / "week").mkdir()
    for path in (folder / "a dot.png", folder / "ö.png", tmp_path / "above.png", folder / "notes.txt"):
        path.write_bytes(b"dot")

    def converted(*cells):
        named = {
            f"cell {number}": new_markdown_cell(cell) if isinstance(cell, str) else cell
            for number, cell in enumerate(cells, 1)
        }
        remarks = []
        return BeautifulSoup(cells_html(named, folder, remarks.append), "html.parser"), remarks

    return converted


def showing(data, source="code", tags=()):
    return new_code_cell(source, outputs=[new_output("display_data", data)], metadata={"tags": list(tags)})


def formulas(page, selector=".math"):
    return [each["aria-label"] for each in page.select(selector)]


def test_formulas_are_typeset_wherever_jupyter_typesets_them(convert):
    page, remarks = convert(
        r"$\newcommand{\R}{\mathbb{R}}$",
        r"$a_1 < b_1$ and *$a*b*c$*, \\(d\\), $e$$f$",
        '<div class="note">\n$\\R$ &amp; $g &lt; h$, \\(i\\)\n$$j<k$$\n</div>',
        "| $|l|$ | n |\n|---|---|\n| 1 | 2 |",
        "> $$m\n> + n$$",
        "<details><summary>Solution $o$</summary>\n\n\\begin{equation}p\\end{equation}\n\n</details>",
        showing({"text/html": r"<table><tr><th>$q \in \R$</th></tr></table>"}),
        showing({"text/latex": r"$\displaystyle r<s$"}),
        showing({"text/markdown": "**$t$**"}),
    )
    assert formulas(page) == [
        *("a_1 < b_1", "a*b*c", "d", "e", "f", r"\mathbb{R}", "g < h", "i", "j<k", "|l|", "m + n", "o", "p"),
        *(r"q \in \mathbb{R}", r"\displaystyle r<s", "t"),
    ]
    assert formulas(page, ".display") == ["j<k", "m + n", "p"] and formulas(page, "details .math") == ["o", "p"]
    assert len(page.select("td")) == 2 and "$" not in page.text and not remarks


def test_a_reference_shows_the_number_of_an_earlier_or_a_later_equation(convert):
    page, remarks = convert(
        r"See \eqref{eq:a_1}, $\ref{b}$ and `\eqref{b}`.",
        r"\begin{align} a \label{eq:a_1} \tag{1.2} \\ b \overset{\eqref{eq:a_1}}{=} c \tag*{B} \label{b} \end{align}",
        r"$$d \text{ by \eqref{b}} \label{untagged}$$",
        r"\eqref{untagged}",
    )
    first, second, equation, last = formulas(page)
    assert formulas(page, ".math:not(.display)") == [first, second] == [r"\text{(1.2)}", r"\text{B}"]
    assert r"\overset{\text{(1.2)}}{=}" in equation and last == r"d \text{ by (B)}"
    assert [each.text for each in page.select("code")] == [r"\eqref{b}", r"\eqref{untagged}"]
    [remark] = remarks
    assert remark.startswith("cell 4") and r"no equation has both \label{untagged} and a \tag" in remark


def test_code_prices_and_raw_cells_stay_as_they_were_written(convert):
    page, remarks = convert(
        "| `$xy$` | n |\n|---|---|\n| 1 | 2 |",
        "`$x|y$` and ``$a`b$`` and `$` or `$`",
        "|`$x|y$`",
        "```\n$a\n\nb$\n```",
        "    $a<b$",
        "<code>$c$</code>",
        r"From \$5 to \$6. <b title='$d$'>It costs $7.</b>" + "\n\nOr $8.",
        showing({"text/html": "<script>$('a') && $('b')</script>"}),
        new_raw_cell("if a<b: <b>$x$"),
    )
    code = ["$xy$", "$x|y$", "$a`b$", "$", "$", "$x|y$", "$a\n\nb$", "$a<b$", "$c$"]
    assert [each.text.strip() for each in page.select("code")] == code
    assert "From $5 to $6. It costs $7.\nOr $8." in page.text and page.b["title"] == "$d$"
    assert page.script.text == "$('a') && $('b')" and page.select_one(".raw_cell").text == "if a<b: <b>$x$"
    assert not formulas(page) and not remarks


def test_pictures_are_embedded(convert):
    page, remarks = convert(
        '![](<a dot.png>) ![](a%20dot.png) ![](ö.png) ![](../above.png) <img src="a dot.png">',
        new_markdown_cell(
            '![](attachment:a%20b.png) <img src="attachment:a b.png">', attachments={"a b.png": {"image/png": DOT}}
        ),
        showing({"text/html": "<img src='a dot.png'>"}),
        showing({"image/gif": DOT, "text/plain": "<Image>"}),
    )
    sources = [each["src"] for each in page.select("img")]
    assert sources == [f"data:image/png;base64,{DOT}"] * 8 + [f"data:image/gif;base64,{DOT}"] and not remarks


def test_whatever_is_lost_is_reported_with_its_cell(convert):
    losses = [
        (r"$\nonsense x$", r"\nonsense is unknown"),
        ("![](https://example.org/far.png)", "far.png is not in the handout, because it needs a network"),
        ("![](gone.png)", "the file is missing"),
        ("![](attachment:gone.png)", "no such attachment"),
        ('<iframe src="notes.txt"></iframe>', "only pictures"),
        ("<p style=\"background: url('ö.png')\">a</p>", "ö.png is not in the handout"),
        ("```mermaid\ngraph LR\n```", "Mermaid"),
        (showing({"text/html": '<script src="//example.org/a.js"></script>'}), "needs a network"),
        (showing({"application/pdf": DOT}), "application/pdf cannot be shown."),
        (showing({"application/json": {}, "text/plain": "JSON"}), "application/json cannot be shown, except as text"),
    ]
    page, remarks = convert(*(cell for cell, _ in losses))
    for number, (remark, (_, cause)) in enumerate(zip(remarks, losses, strict=True), 1):
        assert remark.startswith(f"cell {number}: ") and cause in remark
    assert page.code.text == r"\nonsense x"


def test_links_lead_to_their_headings(convert):
    page, remarks = convert(
        "[a](#The-dual-lattice) [b](#the-dual-lattice) [c](#Größe-$N$) [d](#own) [e](#Gone) [f](2.ipynb)",
        "## The *dual* lattice\n\n## Größe $N$\n\n<a name='own'></a> [g](https://example.org)",
    )
    assert [each["id"] for each in page.select("h2")] == ["The-dual-lattice", "Größe-$N$"]
    links = [each["href"] for each in page.select("a[href]")]
    assert links[:2] == ["#The-dual-lattice"] * 2
    assert ["#Gone leads nowhere" in remarks[0], "2.ipynb" in remarks[1], len(remarks)] == [True, True, 2]


def test_tags_hide_a_cell_or_a_part_of_it(convert):
    page, remarks = convert(
        new_markdown_cell(r"Secret $\def\a{b}$ ![](gone.png)", metadata={"tags": ["remove-cell"]}),
        showing({"text/plain": "Secret"}, "Secret", ["remove_cell"]),
        showing({"text/plain": "output"}, "Secret", ["remove-input"]),
        showing({"text/plain": "Secret"}, "input", ["remove-output"]),
        r"$\a$",
    )
    assert page.text.split() == ["output", "input"] and formulas(page) == ["b"] and not remarks
