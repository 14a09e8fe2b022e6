"""The lectures, each run at most once for all that is asserted about it."""

from functools import cache

from latticelab_dashboard.export.handout import handout_text
from support.servers import ROOT

LECTURES = sorted((ROOT / "notebooks").glob("*.ipynb"))


@cache
def handout_of(path):
    """Return the handout's text, and what the command would remark."""
    remarks = []
    return handout_text(path, True, remarks.append), remarks
