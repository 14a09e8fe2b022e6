import re

import pytest

from latticelab_dashboard.markup.typesetting import formula, outlines


def height_in_lines(tex, is_inline=False):
    return float(re.search(r'viewBox="([^"]*)"', outlines(tex, is_inline))[1].split()[3]) / 24


def glyphs(tex):
    return re.findall(r'<use href="([^"]*)"', outlines(tex))


@pytest.mark.parametrize("is_inline", [True, False])
@pytest.mark.parametrize(
    "content", [r"\sum_{u} a", r"\prod_u a", r"\bigcup^n A", r"f\big|_0", r"\lVert x\rVert_2", "{}"]
)
def test_brackets_are_about_as_tall_as_their_content(content, is_inline):
    assert 0.5 < height_in_lines(rf"\left({content}\right)", is_inline) < 2 * height_in_lines(content, is_inline) + 1


@pytest.mark.parametrize(
    ("tex", "letters"),
    [(r"\mathbb R", "ℝ"), (r"\mathbb E", "𝔼"), (r"\mathbb{NZ}", "ℕℤ"), (r"\mathbb{1}", "𝟙"), (r"\mathcal L", "ℒ")],
)
def test_an_alphabet_needs_no_braces(tex, letters):
    assert glyphs(tex) == glyphs(letters) != []


def test_the_content_of_an_operator_is_drawn():
    assert glyphs(r"\mathop{ab} \mathrel{c}") == glyphs("abc")


def test_only_the_bars_of_a_matrix_grow_by_themselves():
    for norm in (r"\lVert x \rVert", r"\Vert x \Vert"):
        assert glyphs(norm + r" \frac{a}{b}")[:3] == glyphs(r"\| x \|")
    assert glyphs(r"\begin{vmatrix} a \\ b \\ c \end{vmatrix}")[0] != glyphs("|a|")[0]


@pytest.mark.parametrize(
    ("tex", "cause"), [(r"\frac{a}", ""), ("", ""), (r"\nonsense", "is unknown"), (r"\text{日}", "has no letter 日")]
)
def test_what_cannot_be_drawn_is_refused(tex, cause):
    with pytest.raises(ValueError, match=f"cannot be typeset.*{cause}"):
        outlines(tex)


def test_a_formula_defines_each_glyph_once_and_refers_only_to_defined_ones():
    html = formula("x+y\n=y+x")
    defined, used = re.findall(r'<symbol id="([^"]*)"', html), re.findall(r'href="#([^"]*)"', html)
    assert len(used) == 7
    assert sorted(defined) == sorted(set(used))
