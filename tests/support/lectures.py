"""Export the lecture notebooks as handouts, and read the data in them."""

import base64
import gzip
import json
import os
import re

from latticelab_dashboard.export.handout import handout_text
from support.servers import ROOT

LECTURES = sorted((ROOT / "notebooks").glob("*.ipynb"))


def held(name, text):
    """Unpack the compressed JSON in every HTML attribute called `name`, and return the JSON texts."""
    found = re.findall(rf'{name}=(?:"|&quot;)([\w+/=]+)', text)
    return [gzip.decompress(base64.b64decode(each)).decode() for each in found]


def tables_in(text):
    """Return the precomputed tables of a handout's Explorers. Those inside Panel layouts come last."""
    return [json.loads(table) for place in (text, *held("data-item", text)) for table in held("data-table", place)]


def handout_of(path, tmp_path_factory):
    """Return a notebook's handout as HTML, and the remarks that the export command would print.

    The result is stored in a folder that all processes of one test run share.
    """
    folder = tmp_path_factory.getbasetemp()
    stored = (folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder) / f"{path.stem}.json"
    if not stored.exists():
        remarks, unfinished = [], folder / "handout.unfinished"
        unfinished.write_text(json.dumps([handout_text(path, True, remarks.append), remarks]))
        unfinished.replace(stored)
    return json.loads(stored.read_text())
