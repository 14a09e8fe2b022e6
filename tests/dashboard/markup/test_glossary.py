from collections import Counter

import pytest

from latticelab.spaces import SPACES
from latticelab_dashboard.markup.glossary import GLOSSARY
from latticelab_dashboard.markup.terms import term, with_glossary_terms
from latticelab_dashboard.plotting import wording
from support.catalogue import SUMMARY
from support.drawing import finished, snapshot_of
from support.settings import SETTINGS


def test_every_setting_tile_and_space_is_explained():
    tiles = [tile.key for tile in finished(SUMMARY, snapshot_of()).tiles]
    assert not {*SETTINGS, *tiles, *SPACES} - GLOSSARY.keys()


def test_a_meaning_is_written_in_sentences():
    assert not [key for key, entry in GLOSSARY.items() if not entry.meaning.endswith(".")]


def test_a_line_cannot_break_inside_a_short_formula():
    pieces = with_glossary_terms("Map x in [0, 1] to 1 − x, for N = 7 and (x₇, x₈).").split(" ")
    formulas = [piece.replace("\N{NO-BREAK SPACE}", " ") for piece in pieces if "\N{NO-BREAK SPACE}" in piece]
    assert formulas == ["[0, 1]", "1 − x,", "N = 7", "(x₇, x₈)."]


def test_a_spelling_has_one_meaning():
    uses = Counter(spelling.lower() for entry in GLOSSARY.values() for spelling in entry.spellings)
    assert not [spelling for spelling, count in uses.items() if count > 1]


@pytest.mark.parametrize("words", ["integrand", "function space", "smoothness", "generating vector", "random runs"])
def test_a_term_in_a_text_gets_a_definition_rather_than_the_help_of_a_control(words):
    marked = with_glossary_terms(words)
    assert "<dfn" in marked
    assert marked not in [term(key, words) for key in SETTINGS]


def test_each_space_has_a_name_that_leads_to_its_explanation():
    assert len({wording.space(name) for name in SPACES}) == len(SPACES)
    assert set(SETTINGS["space"].options) == {"auto", *SPACES}
    for name in SPACES:
        assert any(spelling in wording.the_space(name) for spelling in GLOSSARY[name].spellings)


@pytest.mark.parametrize(
    ("words", "key"),
    [
        ("tent-transformed rule", "tent"),
        ("tent rule", "tent"),
        ("tent transformation", "tent-map"),
        ("half-period cosine space", "cos"),
        ("half-period cosines", "half-period"),
        ("Korobov + cosine space", "kor+cos"),
        ("reproducing kernel Hilbert space", "rkhs"),
        ("reproducing kernel", "kernel"),
        ("strong tractability", "strong-tractability"),
        ("tractability", "tractability"),
        ("POD weights", "pod"),
        ("weights", "weights"),
        ("mixed derivatives", "mixed-derivatives"),
        ("Fourier modes", "mode"),
        ("odd-bdry0", "sob-odd-bdry0"),
        ("subspace odd", "sob-odd"),
        ("subspace odd + α", "sob-odd+alpha"),
        ("Sobol’ index", "sensitivity"),
        ("periodic extension", "periodic-extension"),
    ],
)
def test_a_term_leads_to_its_own_definition_and_not_to_that_of_a_shorter_term(words, key):
    assert with_glossary_terms(words) == term(key, words)
