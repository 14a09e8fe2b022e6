"""Dynamic maps, cards and dependent widgets, as a user's own Panel app sees them."""

import asyncio

import holoviews as hv
import panel as pn
import pytest
from bokeh import models
from bokeh.document import Document

from latticelab_dashboard import Explorer
from latticelab_dashboard.authoring import Axis, Caption, Figure, Plot, Series
from latticelab_dashboard.plotting.palette import PURPLE
from support.drawing import drawn


def counting_figure(key):
    """Return a figure of the point (N, 1), and the list of the values of N at which it has been drawn."""
    calls = []

    def draw(problem, settings):
        calls.append(problem.n)
        dot = Series("dot", problem.n, 1, PURPLE.dots())
        return Plot(Axis("N"), Axis("y"), [dot], caption=Caption(f"N is <b>{problem.n}</b>."))

    return Figure(key, "A dot", draw), calls


def card_of(explorer, key=None):
    return explorer.card(key, explorer.holoviews(key, dynamic=True))


def test_a_card_is_computed_only_while_it_is_displayed_and_each_figure_only_once():
    figure, calls = counting_figure("counted-dot")
    explorer = Explorer(figure, n=31)
    card = card_of(explorer)
    holder = pn.Column()
    calls.clear()
    root = holder.get_root(Document())
    explorer.n = 37
    assert calls == []

    for n in (41, 43):  # the second round displays the card again
        explorer.n = n - 10
        explorer.n = n
        holder.append(card)
        assert list(root.select_one({"type": models.GlyphRenderer}).data_source.data["x"]) == [n]
        assert f"N is &lt;b&gt;{n}" in card[-1].object
        holder.clear()
    assert calls == [41, 43]

    holder.append(card)
    for n in (47, 41):  # the figure for 41 comes from the cache
        explorer.n = n
        assert list(root.select_one({"type": models.GlyphRenderer}).data_source.data["x"]) == [n]
    assert calls == [41, 43, 47]


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"gammas": "1, 1", "s": 3}, "There are 2 weights, but s = 3"), ({"n": 2**20, "s": 100}, "time limit of 4 s")],
)
def test_a_card_replaces_its_plot_by_the_reason_why_it_is_missing(changes, message, monkeypatch):
    explorer = Explorer("tent-points", s=2)
    card = card_of(explorer)
    root = card.get_root(Document())
    with monkeypatch.context() as slow_machine:
        slow_machine.setenv("LATTICELAB_PACE", "1000")
        explorer.param.update(**changes)
    assert message in card[-1].object
    assert not list(root.select({"type": models.Plot}))
    explorer.param.update(n=13, s=2)
    dots = root.select_one({"type": models.GlyphRenderer})
    assert len(dots.data_source.data["x"]) == 7


def test_a_map_that_is_displayed_again_catches_up_with_the_settings():
    async def display_twice():
        explorer = Explorer("plain-points", n=13, s=2)
        following = explorer.holoviews(dynamic=True)
        hv.renderer("bokeh").get_plot(following).cleanup()
        explorer.n = 17
        plot = hv.renderer("bokeh").get_plot(following)
        await asyncio.sleep(0.01)  # lets the event loop run the callbacks that are due
        return len(plot.state.renderers[0].data_source.data["x"])

    assert asyncio.run(display_twice()) == 17


def test_a_map_whose_first_frame_is_missing_says_why():
    with pytest.raises(ValueError, match="is not an integer"):
        hv.render(Explorer("tent-decay", alpha=2.5).holoviews(dynamic=True), backend="bokeh")


def test_a_responsive_map_keeps_its_layers_while_the_slopes_change(caplog):
    explorer = Explorer("rule-errors", s=2, reach=7)
    plot = hv.renderer("bokeh").get_plot(explorer.holoviews(dynamic=True).opts(responsive=True, height=380))
    figure, renderers = plot.state, list(plot.state.renderers)
    assert (figure.sizing_mode, figure.width, figure.frame_width, figure.height) == ("stretch_width", None, None, 380)
    assert figure.legend[0] in figure.below
    assert "responsive" not in caplog.text
    for p in (1, 3):
        explorer.p = p
        described = drawn("rule-errors", s=2, reach=7, p=p)
        assert [item.label.value for item in figure.legend[0].items] == [
            series.legend_text for series in described.legend_series()
        ]
    assert figure.renderers == renderers


@pytest.mark.parametrize("size", [{}, {"responsive": True, "height": 380}, {"responsive": True, "frame_height": 200}])
def test_the_unit_square_is_square(size):
    figure = hv.render(Explorer("tent-points").holoviews().opts(backend="bokeh", **size), backend="bokeh")
    assert figure.frame_width == figure.frame_height > 100


@pytest.mark.parametrize(
    ("key", "size", "is_stretched"),
    [
        ("tent-decay", {}, False),
        ("tent-decay", {"responsive": True, "frame_height": 200}, True),
        ("tent-points", {"responsive": True, "frame_height": 200}, False),
    ],
)
def test_a_card_stretches_only_a_plot_without_a_fixed_width(key, size, is_stretched):
    explorer = Explorer(key, s=2)
    card = explorer.card(plot=explorer.holoviews(dynamic=True).opts(backend="bokeh", **size))
    figure = card.get_root(Document()).select_one({"type": models.Plot})
    for alpha in (3, 4):  # the first frame, and then a redrawn one
        fills_width = figure.sizing_mode == "stretch_width" and "width" not in figure.styles
        assert fills_width == (figure.frame_width is None) == is_stretched
        explorer.alpha = alpha


def test_dependent_widgets_follow_the_kind_of_weights():
    explorer = Explorer(s=2)
    widgets = explorer.widgets("profile", dependent=True)

    def labels(*keys):
        return [explorer.param[key].label for key in keys]

    assert [each.label for each in widgets] == labels("profile", "c", "p")
    widgets[0].value = "geometric"
    assert [each.label for each in widgets] == labels("profile", "c", "q")
    widgets[2].value = 0.25
    assert explorer.weights.product[1] / explorer.weights.product[0] == 0.25
