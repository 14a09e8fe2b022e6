"""The component-by-component search for a generating vector.

It minimises the Korobov error that bounds a rule's own, at whatever precision tells the candidates apart.
"""

from latticelab.search.construction import cbc, extend_embedded, kept_cbc, landscape
from latticelab.search.ranking import RankedWeights, by_rank
from latticelab.search.repeats import share_a_set, why_repeated

__all__ = ["RankedWeights", "by_rank", "cbc", "extend_embedded", "kept_cbc", "landscape", "share_a_set", "why_repeated"]
