"""A figure's HoloViews curves, points or images as a description that every display can show."""

import itertools
from typing import Any

import holoviews as hv
import numpy as np

from latticelab_dashboard.figures.palette import OTHERS, RULE_LOOKS, SEQUENTIAL, Look
from latticelab_dashboard.figures.plots import Axis, Caption, Image, Layer, Plot, Scale, Series

_LOOKS = (RULE_LOOKS["tent"], RULE_LOOKS["plain"], RULE_LOOKS["symmetrized"], *OTHERS)
_SHOWN = (hv.Curve, hv.Scatter, hv.Points, hv.Image)
_DASHES = {"dashed": "dashed", "--": "dashed", "dotted": "dotted", ":": "dotted"}


def _options(shown: Any) -> dict[str, Any]:
    """Return those that the author has set, for whichever backend."""
    chosen = (shown.opts.get(backend=backend, defaults=False).kwargs for backend in hv.Store.loaded_backends())
    return {name: value for options in chosen for name, value in options.items()}


def _elements(shown: Any, label: str = "") -> list[tuple[Any, str]]:
    if isinstance(shown, hv.NdOverlay):
        return [
            each
            for key, inner in shown.data.items()
            for each in _elements(inner, ", ".join(map("{0.label} = {1}".format, shown.kdims, key)))
        ]
    if isinstance(shown, hv.Overlay):
        return [each for inner in shown for each in _elements(inner, label)]
    if type(shown) not in _SHOWN:
        kinds = ", ".join(kind.__name__ for kind in _SHOWN)
        raise ValueError(f"HoloViews' {type(shown).__name__} cannot be shown: use {kinds}, or an overlay of them.")
    return [(shown, label or shown.label)]


def _numbers(element: Any, dimension: int) -> Any:
    if (values := element.dimension_values(dimension)).dtype.kind not in "biuf":
        name = element.get_dimension(dimension).label
        raise ValueError(f"The {type(element).__name__}'s dimension {name!r} cannot be shown: it must hold numbers.")
    return values


def _look(element: Any, usual: Look) -> Look:
    options = _options(element)
    colour = options.get("color", options.get("line_color", usual.colour))
    for name, value in (("color", colour), ("size", options.get("size"))):
        if isinstance(value, hv.dim) or (isinstance(value, str) and value in element.dimensions()):
            raise ValueError(f"A {name} that follows a dimension cannot be shown: overlay one element for each value.")
    look = Look(colour if isinstance(colour, str) else usual.colour)
    if not isinstance(element, hv.Curve):
        return look.dots(options.get("size", look.size))
    if options.get("interpolation", "linear") != "linear":
        raise ValueError("A Curve in steps cannot be shown: give both ends of each step as points.")
    dash = _DASHES.get(str(options.get("line_dash", options.get("linestyle"))), "solid")
    return look.line(dash, options.get("line_width", options.get("linewidth", look.width)))


def _image(name: str, element: Any) -> Image:
    values, label = np.asarray(element.dimension_values(2, flat=False), dtype=float), element.vdims[0].label
    left, bottom, right, top = map(float, element.bounds.lbrt())
    low, high = float(values.min()), float(values.max())
    scale = Scale.around_zero(label, values) if low < 0 < high or low == high else Scale(label, SEQUENTIAL, low, high)
    return Image(name, values, (left, right), scale, (bottom, top))


def _axis(letter: str, dimension: Any, options: dict[str, Any], image_span: Any) -> Axis:
    limits = options.get(f"{letter}lim", dimension.range)
    is_given = all(end is not None and np.isfinite(end) for end in limits)
    span = (float(limits[0]), float(limits[1])) if is_given else image_span
    return Axis(options.get(f"{letter}label", dimension.pprint_label), options.get(f"log{letter}", False), span)


def plot_from(shown: Any) -> Plot:
    """Keep the data, the labels, the limits, log axes, colours, sizes and dashes. A title becomes the caption."""
    if not (elements := _elements(shown)):
        raise ValueError("The overlay is empty: give it a Curve, a Scatter, Points or an Image.")
    layers, looks = list[Layer](), itertools.cycle(_LOOKS)
    for index, (element, label) in enumerate(elements, start=1):
        name = label if label and label not in (layer.name for layer in layers) else f"{element.group.lower()} {index}"
        if isinstance(element, hv.Image):
            layers.append(_image(name, element))
        else:
            x, y = _numbers(element, 0), _numbers(element, 1)
            layers.append(Series(name, x, y, _look(element, next(looks)), label or None))
    images = [layer for layer in layers if isinstance(layer, Image)]
    if len(images) > 1:
        raise ValueError("A second Image cannot be shown, as a plot has one scale of colours.")
    options = {name: value for each in (*(e for e, _ in elements), shown) for name, value in _options(each).items()}
    first, spans = elements[0][0], images[0].spans if images else (None, None)
    x, y = (_axis(letter, first.get_dimension(index), options, spans[index]) for index, letter in enumerate("xy"))
    is_square = options.get("aspect") in ("square", "equal", 1) or options.get("data_aspect") == 1
    return Plot(x, y, layers, square=is_square, caption=Caption(options.get("title", "")))
