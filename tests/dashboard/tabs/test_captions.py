"""The statements, and the sentences that explain a figure, against what is drawn."""

import re

import numpy as np
import pytest
from latex2mathml.converter import convert as to_mathml

from latticelab.lemmas import CHECKS
from latticelab_dashboard.authoring import Plot, Statement
from latticelab_dashboard.markup import notes
from latticelab_dashboard.settings.declarations import parse_pin
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.lemmas.checks import EXPERIMENTS
from latticelab_dashboard.ui.pins import described
from support.catalogue import TABS, VIEWS
from support.drawing import drawn, finished, layer, snapshot_of

STATEMENTS = {name: value for name, value in vars(statements).items() if isinstance(value, Statement)}
STATEMENTS |= statements.SPACE_DEFINITIONS
KEY_OF_A_SPACE = re.compile(r"\b(sob|kor)\b|\bin cos\b")


@pytest.mark.parametrize("statement", STATEMENTS.values(), ids=STATEMENTS)
def test_a_statement_is_typeset_and_says_why_it_matters(statement):
    assert statement.words.endswith(".")
    assert statement.why.endswith(".")
    shown = notes.statement(statement, is_open=True)
    formulas = [statement.formula, *(clause.formula for clause in statement.clauses)]
    assert shown.count("<svg") == sum(len(formula.splitlines()) for formula in formulas)


def test_each_check_leads_to_its_statement():
    tables = drawn("check-list", n=31).tables
    assert len({table.title for table in tables}) == len(tables)
    assert {f"Lemma {number}" for number in range(1, 6)} | {f"Theorem {number}" for number in range(1, 4)} <= {
        table.title for table in tables
    }
    assert sum(len(table.rows) for table in tables) == len(CHECKS)
    for table in tables:
        opened = snapshot_of(**table.opens).settings
        name = VIEWS[table.opens["view"]].statement_for(opened).name
        assert name.startswith(f"{table.title}:") or not table.title[-1].isdigit()
        for passed, action, residual, tolerance in table.rows:
            settings = snapshot_of(**action.changes).settings
            assert VIEWS[action.changes["view"]].statement_for(settings) == VIEWS[table.opens["view"]].statement_for(
                opened
            )
            assert passed
            assert residual.value <= tolerance.value


@pytest.mark.parametrize("key", [key for key, experiment in EXPERIMENTS.items() if experiment.formula])
def test_a_check_names_its_spaces(key):
    assert "\\" not in to_mathml(drawn("sides", check=key, n=31).formula)
    assert not [row for row in drawn("side-values", check=key, n=31).tables[0].rows if KEY_OF_A_SPACE.search(row[0])]


@pytest.mark.slow
@pytest.mark.parametrize("tab", [key for key in TABS if key != "learn"])
def test_no_figure_calls_a_space_by_its_key(tab):
    for figure in (figure for view in TABS[tab].views for figure in view.figures):
        sheet = finished(figure, snapshot_of(n=31, reach=6))
        texts = [figure.title, sheet.note, *(cell for table in sheet.tables for row in table.rows for cell in row)]
        if isinstance(sheet, Plot):
            texts += [sheet.x.label, sheet.y.label, *(series.label for series in sheet.series())]
            texts += [text for found in sheet.layers for text in getattr(found, "texts", ())]
        assert not [text for text in texts if isinstance(text, str) and KEY_OF_A_SPACE.search(text)]


@pytest.mark.parametrize("alpha", range(1, 9))
@pytest.mark.parametrize("rule", ["tent", "symmetrized"])
def test_coefficients_pass_their_bound_only_where_the_caption_says_why(rule, alpha):
    plot = drawn(f"{rule}-decay", alpha=alpha)
    is_above = any(
        (layer(plot, name).y > (1 + 1e-12) * layer(plot, f"{name} bound").y).any() for name in ("row", "diagonal")
    )
    assert is_above == ("exceed the bound" in plot.note)


@pytest.mark.parametrize("violation", [0, 0.05])
def test_lemma_1s_captions_follow_the_ends(violation):
    is_flat = not violation
    assert ("boundary terms vanish" in drawn("cosine-decay", violation=violation).note) == is_flat
    assert ("is not in the cosine space" in drawn("cosine-norm", violation=violation).note) != is_flat
    assert ("not in odd-bdry0" in drawn("constants", violation=violation).note) != is_flat


@pytest.mark.parametrize(("alpha", "holds"), [(2, True), (4, False)])
def test_a_check_that_survives_its_broken_hypothesis_says_so(alpha, holds):
    plot = drawn("sides", check="sym-coefficients", alpha=alpha, broken=True)
    assert plot.checks[0].passed == ("still holds" in plot.note) == holds


@pytest.mark.parametrize("q", [0, 1, 3])
def test_the_periodic_part_falls_as_its_caption_says(q):
    plot = drawn("fourier-decay", split_q=q)
    curve = layer(plot, "g1")
    assert f"slope of −{2 * q + 3}" in plot.note
    assert np.polyfit(np.log(curve.x[-8:]), np.log(curve.y[-8:]), 1)[0] == pytest.approx(-2 * q - 3, abs=0.05)


@pytest.mark.parametrize(
    ("pin", "words"),
    [
        ("p=3", "γⱼ = j⁻³"),
        ("c=0.5&p=1.5", "γⱼ = 0.5·j⁻¹·⁵"),
        ("c=2&p=0", "γⱼ = 2"),
        ("profile=geometric&q=0.9", "γⱼ = 0.9ʲ"),
        ("profile=list&gammas=1,1/3,0,2,5", "γ = 1, 0.333, 0, 2, …"),
        ("profile=pod", "γⱼ = j⁻²; Γ = l!"),
        ("profile=pod&orders=1 0.5 0.25 0.125 0.0625 0.03125", "γⱼ = j⁻²; Γ = 1, 0.5, 0.25, 0.125, …"),
        ("profile=pod&orders=2, 0, (l!)^2", "γⱼ = j⁻²; Γ = 2, 0, (l!)^2"),
        ("profile=general&sets=1: 1; 2: 1/2; 3: 1/4; 4: 1/8; 1,2: 1", "1: 1; 2: 0.5; 3: 0.25; 4: 0.125; …"),
        ("profile=general&sets=1: 1%0A2: 0.5%0A1,2: 0.125%0A1,3: 0.125", "1: 1; 2: 0.5; 1,2: 0.125; 1,3: 0.125"),
    ],
)
def test_a_pin_says_what_its_weights_are(pin, words):
    assert f" Weights: {words}. " in described(parse_pin(pin))


def test_a_search_without_weights_says_why_it_has_no_picture():
    with pytest.raises(ValueError, match="criterion is 0 for every candidate"):
        drawn("landscape", c=0)


@pytest.mark.parametrize("check", ["theorem-3", "sym-bound"])
def test_a_statement_about_even_alpha_says_which_it_used(check):
    odd, even = (drawn("sides", check=check, alpha=alpha, n=31, z=[1, 12]) for alpha in (3, 4))
    assert "α = 4 is used" in odd.note
    assert odd.checks == even.checks
