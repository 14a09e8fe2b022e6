"""Describe a plot's legend, write it as HTML, and write the plot's text alternative for screen readers.

The legend is under the plot, so that it covers no data. Its appearance is set in static/legend.css.
"""

from typing import Any

from markupsafe import Markup

from latticelab_dashboard.markup.elements import box, element, join, text
from latticelab_dashboard.markup.terms import mark_terms
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.palette import Look
from latticelab_dashboard.plotting.plots import Axis, Labels, Plot, Scale, Series, Span
from latticelab_dashboard.ui.plot_spec import DASHES

_LISTED_NAMES = 8  # a text alternative abbreviates a longer list of names on an axis

# Each of Bokeh's markers as an SVG path around the origin.
_MARKERS = {
    "circle": "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
    "square": "M-4-4h8v8h-8z",
    "diamond": "M0-6l4.5 6L0 6l-4.5-6z",
    "triangle": "M0-5l5 9H-5z",
    "inverted_triangle": "M0 5l5-9H-5z",
    "hex": "M-5 0l2.5-4.3h5L5 0L2.5 4.3h-5z",
    "star": "M0-6L1.4-1.9H5.7L2.2.7L3.5 4.9L0 2.3L-3.5 4.9L-2.2.7L-5.7-1.9H-1.4z",
}


def _swatch_paths(look: Look) -> list[dict[str, Any]]:
    """Return the attributes of the SVG paths that show a sample of a series' line and marker."""
    paths: list[dict[str, Any]] = []
    if look.dash:
        dashes = " ".join(f"{0.8 * length:g}" for length in DASHES[look.dash])
        paths.append({"d": "M-12 0h24", "stroke-width": look.width, "stroke-dasharray": dashes})
    if look.marker:
        paths.append({"d": _MARKERS[look.marker], "fill": "none" if look.hollow else look.colour, "stroke-width": 1.5})
    return paths


def _scale_texts(scale: Scale) -> tuple[str, str, str]:
    """Return the name of a colour scale, and the numbers at its two ends."""
    return f"{scale.label}{', log scale' if scale.log else ''}:", wording.number(scale.low), wording.number(scale.high)


def _listed_series(plot: Plot) -> list[Series]:
    """Return the series that the legend lists. A colour scale with only one value is listed as a square."""
    listed = list(plot.legend_series())
    if (layer := plot.coloured()) and (scale := layer.scale).is_one_value:
        square = Look(scale.palette[0], "square", dash=None)
        listed.append(Series("scale", [], [], square, f"{scale.label}: {wording.number(scale.low)}"))
    return listed


def _ranged_scale(plot: Plot) -> Scale | None:
    """Return the plot's colour scale, if it has one that covers a range of values."""
    return layer.scale if (layer := plot.coloured()) and not layer.scale.is_one_value else None


def legend_spec(plot: Plot) -> dict[str, Any]:
    """Return the legend as data, from which static/pictures.js draws it into a saved picture."""
    entries = [
        {
            "text": wording.unicode_scripts(each.legend_text),
            "colour": each.look.colour,
            "paths": _swatch_paths(each.look),
        }
        for each in _listed_series(plot)
    ]
    scale = _ranged_scale(plot)
    return {"entries": entries, "scale": scale and list(map(wording.unicode_scripts, _scale_texts(scale)))}


def _entry(series: Series) -> Markup:
    width = 24 if series.look.dash else 14
    size = {"viewBox": f"{-width / 2} -7 {width} 14", "style": f"width:{width / 14:.2f}em"}
    paths = join(element("path", **path) for path in _swatch_paths(series.look))
    swatch = element("svg", paths, stroke=series.look.colour, aria_hidden="true", **size)
    words = mark_terms(series.label or "", set())
    if series.slope:  # static/ends.js may move the entry to its curve's end, where the slope gets its own line
        words += ", " + element("span", text(series.slope), kind="rest")
    return element("span", swatch + element("span", words), data_label=series.legend_text)


def legend(plot: Plot) -> Markup:
    """Return the legend as HTML: an entry for each labelled series, and then the colour scale."""
    entries = list(map(_entry, _listed_series(plot)))
    if scale := _ranged_scale(plot):
        name, low, high = _scale_texts(scale)
        colours = ",".join(scale.palette[::4])
        ramp = element("span", kind="ramp", style=f"background:linear-gradient(90deg,{colours})")
        bar = element("span", join([low, " ", ramp, " ", high]), kind="rest")
        entries.append(element("span", element("span", text(name)) + " " + bar, kind="scale"))
    return box("legend", entries)


def _axis(axis: Axis, span: Span) -> str:
    """Describe an axis by its label, and by the names of its positions or else by its range."""
    if names := [name for name in axis.names if name]:
        listed = "; ".join(names if len(names) <= _LISTED_NAMES else [*names[:2], "…", names[-1]])
        return f"{axis.label or 'the categories'} ({listed})"
    # The ends of a narrow range need more digits to look different.
    digits = next((d for d in range(3, 17) if wording.number(span[0], d) != wording.number(span[1], d)), 3)
    low, high = (wording.number(end, digits) for end in span)
    return f"{axis.label or 'the position'} (from {low} to {high}{', logarithmic' if axis.log else ''})"


def alternative(plot: Plot, title: str) -> str:
    """Describe the plot in words, for a screen reader. The caption is not repeated, because it follows as text."""
    if plot.bare:
        texts = [words for layer in plot.layers if isinstance(layer, Labels) for words in layer.texts]
        return f"{title}. A diagram with these labels: {'; '.join(texts)}."
    words = f"{title}. A plot of {_axis(plot.y, plot.spans[1])} against {_axis(plot.x, plot.spans[0])}."
    if layer := plot.coloured():
        words += f" Colour shows {layer.scale.label}."
    labels = "; ".join(series.legend_text for series in plot.legend_series())
    return f"{words} The legend lists: {labels}." if labels else words
