"""Helpers for the tests, which the benchmarks and the screenshot script use too."""
