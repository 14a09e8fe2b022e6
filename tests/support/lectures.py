"""The lectures, each run at most once for all that is asserted about it."""

import base64
import gzip
import json
import re
from functools import cache

from latticelab_dashboard.export.handout import handout_text
from support.servers import ROOT

LECTURES = sorted((ROOT / "notebooks").glob("*.ipynb"))


def held(name, text):
    """Return the JSON texts that are packed in the attributes of this name."""
    found = re.findall(rf'{name}=(?:"|&quot;)([\w+/=]+)', text)
    return [gzip.decompress(base64.b64decode(each)).decode() for each in found]


def tables_in(text):
    """Return the tables of the Explorers that stand alone, and then of those in Panel's layouts."""
    return [json.loads(table) for place in (text, *held("data-item", text)) for table in held("data-table", place)]


@cache
def handout_of(path):
    """Return the handout's text, and what the command would remark."""
    remarks = []
    return handout_text(path, True, remarks.append), remarks
