"""The LatticeLab dashboard. `Explorer` is its public interface; the modules behind it may change."""

from latticelab_dashboard.explorer import Explorer

__all__ = ["Explorer"]
