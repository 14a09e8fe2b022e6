"""Numerical checks of the paper's statements. Each finds its two sides by separate routes."""
