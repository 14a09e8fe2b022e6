"""Sums over a lattice in fixed-point arithmetic of any length, with a bound on their error. See docs/method.md."""
