"""Each connection is an open file, and macOS starts a process with room for 256, which 35 browsers can fill."""

import sys
from contextlib import suppress

# macOS refuses more than this, even where its hard limit is none.
OPEN_FILES = 10_240


def raise_open_file_limit() -> None:
    """Raise this process's own limit as far as the system allows. Windows has none."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = OPEN_FILES if hard == resource.RLIM_INFINITY else min(OPEN_FILES, hard)
        if soft != resource.RLIM_INFINITY and soft < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
