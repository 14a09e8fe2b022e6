"""Files as pandas and people write them, named or open, give the kind of weights that they hold."""

import gzip
import io

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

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
        ("j,1,2,3\ngamma,1,0.5,0.25", ll.ProductWeights(GAMMAS)),
        ("My weights\nj;1;2;3;\nγ_j;1;0,5;0,25;", ll.ProductWeights(GAMMAS)),
        ("j  1 2 3\ngamma 1 1/2 1/4", ll.ProductWeights(GAMMAS)),
        ("input,x3,x1,x2\ngamma,0.25,1,0.5", ll.ProductWeights(GAMMAS)),
        ("order,1,2,3\nGamma,1,2,6", BY_ORDER),
        ("j,1,2,3\nGamma,1,2,6\ngamma,1,0.5,0.25", POD),
        (",gamma\nx,1\ny,0.5\nz,0.25", ll.ProductWeights(GAMMAS)),
        ("gamma\n\n1\n0.5\n0.25\n\n\n", ll.ProductWeights(GAMMAS)),
        ("gamma\n\n1\n\n0.5\n\n0.25\n\n", ll.ProductWeights(GAMMAS)),
        ("gamma\r\r\n1\r\r\n0.5\r\r\n", ll.ProductWeights([1, 0.5])),
        ("gamma\n1\n# the light ones\n0.5\n0.25", ll.ProductWeights(GAMMAS)),
        ("j,gamma\n1,1\n\n2,0.5\n3,0.25", ll.ProductWeights(GAMMAS)),
        ("gamma = [\n1,\n\n0.5,\n0.25,\n]", ll.ProductWeights(GAMMAS)),
        ("order 1: 1\norder 2: 2\norder 3: 6", BY_ORDER),
        ("By order\nOrder 3 = 6 # the last\nOrder 1 = 1, Order 2 = 2,0", BY_ORDER),
        (",weight\norder 1,1\norder 2,2\norder 3,6", BY_ORDER),
        ("order1,order3,order2\n1,6,2", BY_ORDER),
        ("Gamma,product\n1,1\n2,0.5\n6,0.25", POD),
        ("j,1,2,3\nmine,1,0.5,0.25", ll.ProductWeights(GAMMAS)),
        ('A title\n""\ngamma\n1\n0.5\n0.25', ll.ProductWeights(GAMMAS)),
        ("order 2:    1.0\norder 4:    1e-3", ll.PODWeights([0, 1, 0, 0.001])),
        ("1: 1\n2: 0.5\n1,2: 0.1\ndefault: 0", BY_SET),
        ("--weights projection-dependent:1:1:2:0.5:1,2:0.1", BY_SET),
        ("product:1,0.5,0.25", ll.ProductWeights(GAMMAS)),
        ("order:1 2 6\nproduct:1 0.5 0.25", POD),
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
        (pd.Series(GAMMAS, index=[0, 2, 1]).to_csv(), "Expected index 1"),
        (pd.Series([None] * 3, dtype=float).to_csv(), "Line 2 has no value"),
        (pd.Series([None, 0.5, 0.25]).to_csv(), "Line 2 has no value"),
        (pd.Series([1, 0.5, None]).to_csv(), "Line 4 has no value"),
        (pd.Series([1, None, 0.25]).to_csv(index=False), "Line 3 has no value"),
        (pd.Series([1, None, 0.25], name="gamma").to_csv(index=False), "Line 3 has no value"),
        ("order\n1\n2\n3", "numbers the orders"),
        ("order,Gamma\n1,1\n3,6", "Expected index 2"),
        ("order,Gamma\n1,1\n2,", "cut off"),
        ("order,Gamma\n0,2\n1,6", "order 0"),
        ("l,Gamma_l\n", "a header but no rows"),
        ("Gamma;gamma", "a header but no rows"),
        ("u,gamma", "a header but no rows"),
        ("order,Gamma\n1,1\n2,-2", "Γ_2 is negative"),
        ("gamma\n1\n0.5\n\n0.1", "Line 4 has no value"),
        ("Weights,\n1,\n,\n0.5,", "Line 3 has no value"),
        ("Γ\n\n1\n\n2\n\n\n\n24", "Line 7 has no value"),
        (",gamma\nx1,1\nx2,0.5\nx4,0.1", "'x4' on line 4 skips number 3"),
        ("name,gamma\nx1,1\nx1,0.5", "appears twice"),
        ("variable,gamma\n2,0.5\n1,1", "Expected index 1"),
        ("j,1,2,4\ngamma,1,0.5,0.1", "Expected index 3"),
        ("j,1,2,3\ngamma,1,,0.1", "Line 2 has no value"),
        ("j,1,2,3\ngamma,1,0.5", "Line 2 has no value"),
        ("order 1: 1\norder 1: 2", "twice"),
        ("order 1: 1\norder 2:", "not a number"),
        ("order 1: 1\nproduct: 0.5 0.25", "is not an entry"),
        ("x1: 0.5\ndefault: 0.1", "is not an entry"),
        ("input,gamma\nx1,1\nx2,0.5\nTotal,1.5", "'Total' on line 4"),
        (",gamma\nx2,1\nx1,0.5\nnoise,1.5", "'noise' on line 4"),
        ("gamma\n#DIV/0!\n0.5", "'#DIV/0!' on line 2 is not a number"),
        ("gamma\napprox. 1\n0.5", "'approx. 1' on line 2 is not a number"),
        pytest.param("a" + "," * 200_001, "empty columns", id="too many cells"),
        ("order 99999: 1", "highest order"),
        ("1,2,3: 0.7\norder 2: 1.0", "mixed with weights by order"),
        ("1: 1\n2: 0.5\ndefault: 0.1", "mixed with weights by order or a default"),
        ("product:0.1:1,0.7 order-dependent:0.1:1,0.7", "adds these 2 kinds"),
        ("POD:0.1:1,0.7", "too few or too many parts"),
        ("--weights product:0.1 --weights-power 1", "other text beside"),
        ("# Parameters for a lattice rule\n2\n1024\n1\n275", "generating vector"),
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


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("product:0.3", [0.3, 0.09, 0.027]),
        ("-w product:0.1:1.0,0.7", [1, 0.7, 0.07]),
        ("order-dependent:0.3", [0.3, 0.3, 0.3]),
        ("--weights order-dependent:0:1.0,0.7", [1, 0.7, 0]),
        ("# as on the command line\nPOD:0.1:1.0,2:0.5:1.0,0.9", [1, 1.8, 0.045]),
        ("default: 1.0e-3\norder 2: 1.0", [0.001, 1, 0.001]),
    ],
)
def test_a_default_of_latnet_builders_holds_in_every_dimension(text, expected):
    weights = read(text)
    assert [weights.of(u) for u in ([1], [1, 2], [1, 2, 10_000])] == pytest.approx(expected, rel=1e-15)


LABELLED = {
    "series": lambda series: series.to_csv(),
    "no header": lambda series: series.to_csv(header=False),
    "spaces": lambda series: series.to_string(),
    "beside an index": lambda series: series.rename_axis("input").reset_index().to_csv(sep=";", decimal=","),
    "under j": lambda series: series.to_csv(index_label="j"),
    "row": lambda series: series.to_frame().T.to_csv(),
    "bare row": lambda series: series.to_frame().T.to_csv(index=False),
}


@pytest.mark.parametrize("write", LABELLED.values(), ids=LABELLED)
@settings(max_examples=15, deadline=None)
@given(st.permutations(range(1, 12)), st.sampled_from(["x{}", "gamma_{}", "x[{}]"]))
def test_labels_decide_the_order(write, places, label):
    series = pd.Series([j / 16 for j in places], [label.format(j) for j in places], name="gamma")
    assert read(write(series)) == ll.ProductWeights([j / 16 for j in range(1, 12)])
