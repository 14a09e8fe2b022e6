import io
import sys

import pytest

import latticelab as ll
from latticelab_dashboard import Explorer, cli


def refusal(*arguments):
    with pytest.raises(SystemExit) as ended:
        cli.main(list(map(str, arguments)))
    return str(ended.value)


def test_its_version(capsys):
    refusal("--version")
    assert capsys.readouterr().out.split() == ["latticelab", ll.__version__]


@pytest.mark.parametrize(
    "what",
    [
        ["http://localhost:5006/app?v=1&n=31&tab=points&view=search"],
        ["view=search&n=31"],
        ["search", "n=31"],
    ],
)
def test_exporting_a_link_or_a_part(what, tmp_path, capsys):
    cli.main(["export", str(tmp_path / "asked.html"), *what, "--controls", "component"])
    expected = Explorer("search", ["component"], n=31).export(tmp_path / "expected.html")
    assert (tmp_path / "asked.html").read_bytes() == expected.read_bytes()
    said = capsys.readouterr()
    assert "Wrote " in said.out
    assert said.err.count("%") > 2


@pytest.mark.parametrize(
    ("what", "words"),
    [(["nothing"], "part = 'nothing'"), (["n=many"], "'many' is not a number"), (["dual", "rules"], "at most one")],
)
def test_what_cannot_be_exported(what, words, tmp_path):
    assert words in refusal("export", tmp_path / "a.html", *what)


def test_a_pipe_without_greek_letters(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    cli.main(["export", str(tmp_path / "α.html"), "summary", "--controls"])
    pipe.seek(0)
    assert "\\u03b1.html" in pipe.read()
