"""Choose the ticks of a logarithmic axis, for the page, the HoloViews overlays and saved pictures.

Bokeh's and matplotlib's own ticks suit axes that span many decades. Many of ours span only one or two.
"""

import math

_MIN_TICKS, _MAX_TICKS = 3, 7
_DECADES_PER_TICK = (1, 2, 3, 4, 5, 10, 20, 25, 50, 100, 200)
_LEADING_DIGITS = ((1,), (1, 3), (1, 2, 5), (1, 1.5, 2, 3, 5, 7))


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)]


def log_ticks(low: float, high: float, extra_decades: int = 0) -> list[float]:
    """Return round numbers between `low` and `high` as ticks, in increasing order.

    They are powers of ten if at least three fit, and otherwise numbers such as 10, 30, 100 or 2, 5, 10. A very short
    axis gets evenly spaced ticks. Except in that case, `extra_decades` continues the pattern beyond both ends.
    """
    if not 0 < low < high < math.inf:
        return []
    bottom, top = math.log10(low), math.log10(high)
    stride = next(step for step in _DECADES_PER_TICK if len(_multiples(step, bottom, top)) <= _MAX_TICKS)
    powers = _multiples(stride, math.floor(bottom) - extra_decades, math.ceil(top) + extra_decades)
    for digits in _LEADING_DIGITS:
        ticks = [float(f"{digit}e{power}") for power in powers for digit in digits]
        inside = [tick for tick in ticks if low <= tick <= high]
        if len(inside) >= _MIN_TICKS:
            return [tick for tick in ticks if 0 < tick < math.inf] if extra_decades else inside
    unit = max(10.0 ** math.floor(math.log10(high - low) - math.log10(_MIN_TICKS)), math.ulp(low))
    choices = [_multiples(digit * unit, low, high) for digit in (5, 2, 1)]
    return next((ticks for ticks in choices if len(ticks) >= _MIN_TICKS), choices[-1])
