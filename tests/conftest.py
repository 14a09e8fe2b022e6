import gc
import os
import sys

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

# What fits into an allowance is then the same on every machine, also in the servers and kernels that tests start.
os.environ["LATTICELAB_PACE"] = "1"

# nbformat imports jsonschema, which would spend two seconds on this optional parser of web addresses that no test uses.
sys.modules.setdefault("rfc3987_syntax", None)


def pytest_collection_modifyitems(items):
    """Run the slowest folders first, so that the parallel workers finish at about the same time."""
    items.sort(key=lambda item: not item.nodeid.startswith(("tests/browser", "tests/project")))


def pytest_collection_finish():
    """Keep the objects of the imported libraries out of all later garbage collections, which saves time."""
    gc.freeze()
