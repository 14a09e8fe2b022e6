"""The component-by-component search for a generating vector.

It minimises the Korobov error that bounds a rule's own, at whatever precision tells the candidates apart.
"""

from latticelab.search.candidates import require_searchable
from latticelab.search.construction import cbc, kept_cbc, landscape
from latticelab.search.ranking import RankedWeights, by_rank

__all__ = ["RankedWeights", "by_rank", "cbc", "kept_cbc", "landscape", "require_searchable"]
