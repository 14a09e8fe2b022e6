"""The LatticeLab dashboard. What it offers here is its public interface; the modules behind that may change."""

from latticelab_dashboard.content.answers import check_answer
from latticelab_dashboard.explorer import Explorer

__all__ = ["Explorer", "check_answer"]
