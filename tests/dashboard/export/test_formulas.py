from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from latticelab_dashboard.export.formulas import Formulas


@pytest.mark.parametrize(
    ("definitions", "use", "meaning"),
    [
        (r"\newcommand{\R}{\mathbb{R}}", r"\R^d \Re", r"\mathbb{R}^d \Re"),
        (r"\newcommand\pair[2]{(#1,#2)}", r"\pair a{\pair{b}{c}}", "(a,(b,c))"),
        (r"\newcommand{\e}[2][2]{e_{#1}(#2)}", r"\e{x} \e[3]{y}", "e_{2}(x) e_{3}(y)"),
        (r"\def\a{1} \renewcommand{\a}{2} \providecommand{\a}{3}", r"\a", "2"),
        (r"\renewcommand{\phi}{\varphi}", r"\phi", r"\varphi"),
        (r"\def\norm#1{\lVert#1\rVert}", r"\norm{x}", r"\lVert x\rVert"),
        ("\\def\\a{1} % \\def\\a{2}\n", r"\a\%", r"1\%"),
        (r"\DeclareMathOperator{\Var}{Var}", r"\Var X", r"\operatorname{Var} X"),
        (r"\DeclareMathOperator*{\am}{arg\,max}", r"\am_x", r"\mathop{\mathrm{arg\,max}}\limits _x"),
    ],
)
def test_a_macro_applies_to_later_formulas(definitions, use, meaning):
    formulas = Formulas()
    assert formulas.html(definitions, True) == ""
    assert formulas.plain_tex(use) == meaning
    assert "<svg" in formulas.html(use, True)


@pytest.mark.parametrize(
    ("tex", "meaning"),
    [
        (r"a \tag{1} + \frac{b}{c}", r"a + \frac{b}{c} \qquad \text{(1)}"),
        (r"\begin{equation} a \label{x} \tag*{A} \end{equation}", r"a \qquad \text{A}"),
        (
            r"\begin{align} a &= b \tag{1} \\[2pt] &= c \nonumber \\ d \tag2 \\ \end{align}",
            r"\begin{align*} a & = b & \qquad \text{(1)} \\ & = c & \qquad \\ d & & \qquad \text{(2)}\end{align*}",
        ),
        (r"\begin{eqnarray}a&=&b\\c&<&d\end{eqnarray}", r"\begin{align*}a & = b \\ c & < d\end{align*}"),
        (r"\begin{cases}1&a\\0&b\end{cases}\tag{3}", r"\begin{cases}1&a\\0&b\end{cases} \qquad \text{(3)}"),
        (r"\text{if $x_{1}$ is {odd}}", r"{\text{if }{x_{1}}\text{ is odd}}"),
    ],
)
def test_each_tag_stays_on_its_row(tex, meaning):
    assert Formulas().plain_tex(tex) == meaning
    assert "<svg" in Formulas().html(tex, False)


@pytest.mark.parametrize(
    ("tex", "cause"),
    [
        (r"\def\a{\a\a}\a", r"expansion of \\a does not end"),
        (r"\newcommand{\a}{b", "a } is missing"),
        (r"\newcommand{\a}[x]{b}", "must be a digit"),
        (r"\def\a#1{#1}\a", "an argument is missing"),
        (r"\def\a#1.{#1}", "nothing between them"),
        (r"\begin{theorem}All is well\end{theorem}", "environment theorem is unknown"),
    ],
)
def test_a_faulty_formula_is_refused_with_its_cause(tex, cause):
    with pytest.raises(ValueError, match=cause):
        Formulas().html(tex, False)


PIECES = r"\def \newcommand \a #1 { } [ ] * & \\ \ x ^ _ $ % \tag \text \left( \right) \begin{align} \end{align}"
PIECES += r" \label \eqref"


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES.split()), max_size=8))
def test_any_formula_is_typeset_or_refused(pieces):
    with suppress(ValueError):
        html = Formulas().html(" ".join(pieces), False)
        assert html == "" or "<svg" in html
