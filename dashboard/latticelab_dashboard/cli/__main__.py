"""`python -m latticelab_dashboard.cli` is the `latticelab` command."""

from latticelab_dashboard.cli import main

main()
