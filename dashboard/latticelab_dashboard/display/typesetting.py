"""Formulas as SVG outlines, so that they look the same when served, in a notebook, and offline."""

import re
import threading
from functools import lru_cache

from latticelab_dashboard.display.markup import box

_SIZE = 24
_EM = 1.2 / _SIZE  # a little larger than the text around it
_typesetter = threading.Lock()


@lru_cache(maxsize=512)
def _svg(tex: str) -> str:
    with _typesetter:
        import ziamath  # loads its font, which importing the dashboard should not wait for

        svg = ziamath.Latex(tex, size=_SIZE, inline=True, color="currentColor").svg()
    found = re.search(r'width="[\d.]+" height="[\d.]+"(?=[^>]*viewBox="\S+ (\S+) (\S+) (\S+)")', svg)
    assert found
    top, width, height = (_EM * float(length) for length in found.groups())  # from the baseline
    return svg.replace(found[0], f'style="width:{width:.2f}em;vertical-align:{-top - height:.2f}em"', 1)


def formula(tex: str) -> str:
    """A line break starts a piece that may go on a line of its own."""
    return box("formula", (_svg(piece) for piece in tex.splitlines() if piece.strip()), role="img", aria_label=tex)
