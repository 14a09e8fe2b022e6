"""Files as pandas and people write them, named or open, give the kind of weights that they hold."""

import gzip
import io

import pandas as pd
import pytest

import latticelab as ll
from latticelab.files import weights_symbol

GAMMAS = [1, 0.5, 0.25]
BY_ORDER, POD = ll.PODWeights([1, 2, 6]), ll.PODWeights([1, 2, 6], GAMMAS)
BY_SET = ll.GeneralWeights({(1,): 1, (2,): 0.5, (1, 2): 0.1})
FRAMES = {
    "series": pd.Series,
    "named": lambda values: pd.Series(values, name="mine"),
    "row": lambda values: pd.DataFrame([values]),
    "from one": lambda values: pd.Series(values, index=range(1, len(values) + 1)),
}


def read(text):
    return ll.read_weights(io.StringIO(text))


@pytest.mark.parametrize("sep", [",", ";", "\t"])
@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_what_pandas_writes(frame, index, sep):
    assert read(frame(GAMMAS).to_csv(index=index, sep=sep)) == ll.ProductWeights(GAMMAS)
    text = frame([1, 275, 179]).to_csv(index=index, sep=sep)
    assert ll.read_lattice(io.StringIO(text), n=1024).z == (1, 275, 179)


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_an_index_is_no_part_of_a_decimal_number(frame):
    assert read(frame([3, 1, 1]).to_csv()) == ll.ProductWeights([3, 1, 1])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("order,Gamma\n1,1\n2,2\n3,6", BY_ORDER),
        ("My weights\nℓ;weight\n1;1\n2;2,0\n3;6", BY_ORDER),
        ("order  Gamma\n0 1\n1 1\n2 2\n3 6", BY_ORDER),
        (",order,Gamma\n0,1,1\n1,2,2\n2,3,6", BY_ORDER),
        ("Γ\n1\n2\n6", BY_ORDER),
        ("Γ\n1\n2\n3", ll.PODWeights([1, 2, 3])),
        ("Γ_1 = 1\nΓ_2 = 2\nΓ_3 = 6", BY_ORDER),
        ("# order-dependent weights\n1 2 6", BY_ORDER),
        (pd.Series([1, 2, 6], name="order").to_csv(), BY_ORDER),
        ("order = [1, 2, 6]", BY_ORDER),
        ("j,Gamma,gamma\n1,1,1\n2,2,0.5\n3,6,0.25", POD),
        ("order,product\n1,1\n2,0.5\n6,0.25", POD),
        ("γ_j\tΓ_l\n1\t1\n0,5\t2\n0,25\t6", POD),
        ("order: 1 2 6\nproduct: 1 1/2 1/4", POD),
        ('{"product": [1, 0.5, 0.25], "order": [1, 2, 6]}', POD),
        (repr(POD), POD),
        ("Gamma,gamma\n1,1\n2,0.5\n,0.25", ll.PODWeights([1, 2], GAMMAS)),
        ("1: 1; 2: 1/2; 1,2: 0.1", BY_SET),
        ("By set\n1: 1 # the first\n2: 0.5\n\n1 2: 0.1\n", BY_SET),
        ('set,weight\n1,1\n2,0.5\n"1,2",0.1', BY_SET),
        ("u;γ_u\n{1};1\n{2};0,5\n{1, 2};0,1", BY_SET),
        (repr(BY_SET), BY_SET),
        ("1: 1; 2: 0.5", ll.GeneralWeights({(1,): 1, (2,): 0.5})),
        ("1: 1\n2: 0.5\n3: 0.25", ll.ProductWeights(GAMMAS)),
        ("j,Gamma\n1,1\n2,0.5\n3,0.25", ll.ProductWeights(GAMMAS)),
        ("Weights in order of size\n1\n0.5\n0.25", ll.ProductWeights(GAMMAS)),
        ('"0"\n"1.0"\n"0.5"\n"0.25"', ll.ProductWeights(GAMMAS)),
        (",0,\n0,1.0,\n1,0.5,\n2,0.25,", ll.ProductWeights(GAMMAS)),
        ("0.0\n0.5", ll.ProductWeights([0, 0.5])),
    ],
)
def test_the_kind_that_the_file_holds(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (pd.Series([0.5, 0.25]).to_csv(index=False), "pandas' heading"),
        (pd.Series([3, 1, 1]).to_csv(header=False), "one number or two"),
        (pd.DataFrame([GAMMAS, GAMMAS]).to_csv(), "table of 3 columns"),
        (pd.DataFrame([GAMMAS, GAMMAS]).to_csv(index=False), "table of 3 columns"),
        (pd.Series(GAMMAS, index=[0, 2, 1]).to_csv(), "entry 1 is due"),
        (pd.Series([None] * 3, dtype=float).to_csv(), "Line 2 has no value"),
        (pd.Series([None, 0.5, 0.25]).to_csv(), "Line 2 has no value"),
        (pd.Series([1, 0.5, None]).to_csv(), "Line 4 has no value"),
        (pd.Series([1, None, 0.25]).to_csv(index=False), "Line 3 has no value"),
        (pd.Series([1, None, 0.25], name="gamma").to_csv(index=False), "Line 3 has no value"),
        ("order\n1\n2\n3", "numbers the orders"),
        ("order,Gamma\n1,1\n3,6", "entry 2 is due"),
        ("order,Gamma\n1,1\n2,", "cut off"),
        ("order,Gamma\n0,2\n1,6", "order 0"),
        ("order,Gamma\n1,1\n2,-2", "Γ_2 is negative"),
        ("1: 1; 1,2: x", "not a number"),
        ("set,weight\n1,1\n1,2,0.1", "more cells"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


@pytest.mark.parametrize("opener", [open, gzip.open])
@pytest.mark.parametrize("mode", ["t", "b"])
def test_open_files_are_used_and_left_open(tmp_path, opener, mode):
    lattice, path = ll.Lattice(1024, [1, 275]), tmp_path / "z"
    with opener(path, "w" + mode) as file:
        ll.write_lattice(lattice, file)
        assert not file.closed
        with pytest.raises(ValueError, match="path cannot be read"):
            ll.read_lattice(file)
    with opener(path, "r" + mode) as file:
        assert ll.read_lattice(file) == lattice
    with pytest.raises(ValueError, match="closed"):
        ll.read_lattice(file)


def test_an_open_file_keeps_its_name_and_its_first_number(tmp_path):
    path = tmp_path / "lattice-11111-64-1024.2.txt"
    path.write_text("1 1\n2 275\n", encoding="utf-8-sig")
    with path.open(encoding="cp1252") as file:
        assert ll.read_lattice(file) == ll.Lattice(1024, [1, 275])
    path.write_text("1\n", encoding="utf-16")
    with path.open(encoding="utf-8") as file, pytest.raises(ValueError, match="wrong encoding"):
        ll.read_weights(file)


@pytest.mark.parametrize(
    ("symbol", "texts"),
    [
        ("γ", ["gamma\n1\n0.5", "j,γ_j\n1,1\n2,0.5", "# gamma\n1\n0.5", "Gamma_j\n1\n0.5", "product = 1, 0.5"]),
        ("γ", ["gamma_1 = 1\ngamma_2 = 0.5", "# not Gamma\ngamma\n1\n0.5"]),
        ("Γ", ["Gamma\n1\n2", "Γ\n1\n2", "order\n1\n2\n6", "order,weight\n1,1\n2,2", "Gamma = 1, 2"]),
        (None, ["1, 0.5", "Weights in order of size\n1\n0.5", "Gamma,gamma\n1,1\n2,1", "1,2: 0.5", repr(POD)]),
    ],
)
def test_what_a_file_calls_its_list(symbol, texts):
    assert list(map(weights_symbol, texts)) == [symbol] * len(texts)
