"""The downloads are of the problem that the figures show, and every program on offer runs."""

import pytest

import latticelab as ll
from latticelab.weights import power_weights
from latticelab_dashboard.export.files import EXPORTS, INTEGRAL_PROGRAM, integral_file, on_offer, snippet_file
from support.claims import EDGES, random_settings
from support.drawing import snapshot_of
from support.screens import controller_of, words_of

QUICK = {"reach": 6, "shifts": 8}


@pytest.mark.parametrize("view", ["integrate", "race", "my-integral"])
@pytest.mark.parametrize(
    ("settings", "s"), [({"formula": "x1*x6"}, 6), ({"integrand": "wing"}, 10), ({"integrand": "bivariate"}, 2)]
)
def test_the_numbers_and_the_downloads_have_the_integrands_own_dimension(view, settings, s):
    controller, lattice = controller_of(view=view, p=1, **QUICK, **settings), ll.cbc(127, s, power_weights(s, 1))
    words = words_of(controller.screen(), "card summary")
    assert str(lattice.z) in words
    assert f"own s = {s}" in words.replace("\xa0", " ")
    assert EXPORTS["The vector (LDData)"](*controller.subject).data.split()[-s:] == [b"%d" % z for z in lattice.z]
    controller.change({"view": "rules"})
    assert str(ll.cbc(127, 4, power_weights(4, 1)).z) in words_of(controller.screen(), "card summary")


@pytest.mark.parametrize(
    "settings",
    [{"rule": "symmetrized", "s": 40}, {"formula": "x101"}, {"formula": "sum(x)*x6"}, {"integrand": lambda x: x[:, 0]}],
)
def test_no_program_is_offered_for_an_integral_that_the_settings_rule_out(settings):
    assert set(EXPORTS) - set(on_offer(*snapshot_of(**settings))) == {INTEGRAL_PROGRAM}
    with pytest.raises(ValueError, match=r"reflections|s = |Python function"):
        integral_file(*snapshot_of(**settings))


def test_no_program_is_written_for_an_integrand_that_the_figures_refuse():
    with pytest.raises(ValueError, match="no finite value"):
        integral_file(*snapshot_of(formula="log(x1-2)"))


EXTREME = [{"s": 20, "c": 1e100, "n": 5, "a": 2}, {"c": 0}, {"source": "shift-averaged"}]
EXTREME += [{"formula": "x1*x6", "z": "1, 5", "gammas": "1, 2"}, {"formula": "x2", "ranked": True, "gammas": "1, 2, 3"}]


@pytest.mark.parametrize("settings", [*EXTREME, *EDGES, *map(random_settings, range(6))], ids=str)
def test_every_program_on_offer_runs(settings, capsys):
    snapshot = snapshot_of(**settings | QUICK)
    assert INTEGRAL_PROGRAM in on_offer(*snapshot)
    for write, words in ((snippet_file, "distinct points:"), (integral_file, "errors, sobol:")):
        exec(write(*snapshot).data.decode(), {})
        assert words in capsys.readouterr().out
