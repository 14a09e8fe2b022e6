"""The option --integrand: a function from the user's file becomes the integrand of the page or of an export."""

import pickle
import runpy
from types import SimpleNamespace
from urllib.parse import parse_qsl

import pandas as pd
import pytest

import latticelab as ll
from latticelab_dashboard import Explorer, cli
from latticelab_dashboard.cli import serve
from latticelab_dashboard.export.files import integral_file
from latticelab_dashboard.serving import page as page_module
from latticelab_dashboard.serving.page import Page
from latticelab_dashboard.settings.state import State
from support.screens import markup_of

MODEL = """import numpy as np

SLOPES = np.array([0.1, 1, 0.1, 0.1, 0.6, 0.1])

def g(x):
    return np.exp((x * SLOPES).sum(axis=1))
"""
QUICK = ("n=31", "reach=6", "shifts=8")


@pytest.fixture
def model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (file := tmp_path / "model.py").write_text(MODEL)
    return file


@pytest.fixture
def visit(model, monkeypatch):
    """Return a function that opens a query on the page of `latticelab --integrand model.py:g s=6`."""
    loaders = []

    def instead_of_serving(site, on_ready):
        loaders.append(pickle.dumps(site.load_catalogue))  # as it is sent to a worker process

    monkeypatch.setattr(serve, "serve", instead_of_serving)
    monkeypatch.setattr(serve, "bind_sockets", lambda *arguments, **options: [])
    cli.main(["s=6", "--integrand", "model.py:g", *QUICK])
    catalogue = pickle.loads(loaders[0])()

    def opened(query="", state=None):
        arguments = {key: [text.encode()] for key, text in parse_qsl(query)}
        monkeypatch.setattr(page_module, "pn", SimpleNamespace(state=SimpleNamespace(session_args=arguments)))
        return Page(state) if state else Page(State(catalogue.outline), catalogue=catalogue)

    return opened


def test_the_function_survives_a_reload_a_reset_and_a_scene(visit):
    page = visit()
    function = page.state.integrand
    assert (function.name, page.state.s, page.state.view, page.state.history.can_undo) == ("g", 6, "my-integral", False)
    page.perform([["edit", "s", "4"], ["edit", "p", "1"]])
    link = page.screen()["link"]
    assert visit(link).state.values() == page.state.values()
    assert visit("p=1").state.values() == page.state.values() | {"s": 6}
    page.perform([["reset"]])
    assert page.state.values() == visit().state.values()
    page.perform([["scene", "Weights fitted to an integrand"]])
    assert page.state.integrand == "wing"
    page.perform([["return", link]])
    assert page.state.integrand is function


@pytest.mark.parametrize("other", ["f1", "wing"])
def test_another_integrand_survives_a_reload_and_the_function_stays_on_offer(visit, other):
    page = visit("view=measured")
    page.perform([["edit", "integrand", other]])
    page = visit(page.screen()["link"])
    assert page.state.integrand == other
    assert "A function from Python" in markup_of(page.screen())
    page.perform([["edit", "integrand", "python"]])
    assert page.state.integrand.name == "g"


def test_the_function_of_a_served_explorer_survives_a_link_and_a_reset(visit):
    def f(x):
        return x[:, 4]

    page = visit("v=1&view=measured&s=7", Explorer(integrand=f, s=5))
    assert (page.state.integrand, page.state.s) == (f, 7)
    page.perform([["reset"]])
    assert (page.state.integrand, page.state.s) == (f, 5)


def test_a_visitor_cannot_name_a_file(visit, tmp_path):
    (tmp_path / "other.py").write_text("open('ran', 'w').close()\ng = abs\n")
    page = visit("v=1&view=measured&s=6&integrand=other.py:g")
    assert "One setting in the link was ignored" in page.notice
    page.perform([["edit", "integrand", "other.py:g"], ["set", "integrand=other.py:g"]])
    assert page.state.integrand.file.name == "model.py"
    assert not (tmp_path / "ran").exists()


def test_the_script_loads_the_function_and_an_export_uses_it(visit, model, capsys):
    expected = ll.estimate(runpy.run_path(str(model))["g"], ll.cbc(31, 6), shifts=8)
    program = integral_file(*visit().subject).data.decode()
    assert str(model.parent) not in program
    exec(program, {})
    assert f"estimate: {expected.value}" in capsys.readouterr().out
    cli.main(["export", "errors.csv", "measured", "s=6", *QUICK, "--integrand", "model.py:g"])
    assert pd.read_csv("errors.csv", comment="#")["standard error"][0] == pytest.approx(expected.standard_error)


@pytest.mark.parametrize("command", [[], ["export", "out.csv", "estimate"]])
@pytest.mark.parametrize(
    ("old", "new", "arguments", "words"),
    [
        ("(x):", "(x)", "s=6", "model.py, line 5: SyntaxError"),
        ("np.array", "np.arry", "s=6", "model.py, line 3: AttributeError"),
        ("x * SLOPES", "x * SLOPE", "s=6", "model.py, line 6: NameError"),
        (".sum(axis=1)", ".sum()", "s=6", "model.py: The integrand gave"),
        ("def g", "def gg", "s=6", "model.py has no function 'g'"),
        ("", "", "n=31", "it works with s = 6. Give the dimension as in s=6."),
        ("", "", "ss=6", "'ss' is not a setting"),
        ("", "", "formula=x1", "--integrand already sets"),
    ],
)
def test_a_mistake_is_reported_before_any_work(model, command, old, new, arguments, words, monkeypatch):
    monkeypatch.setattr(serve, "bind_sockets", lambda *arguments, **options: pytest.fail("The server was started."))
    model.write_text(MODEL.replace(old, new))
    with pytest.raises(SystemExit) as ended:
        cli.main([*command, arguments, "--integrand", "model.py:g"])
    assert words in str(ended.value)


@pytest.mark.parametrize(("text", "words"), [("model.py", "like model.py:g"), ("none.py:g", "not an existing")])
def test_a_bad_name(model, text, words, capsys):
    with pytest.raises(SystemExit) as ended:
        cli.main(["--integrand", text])
    assert words in str(ended.value) + capsys.readouterr().err
