"""Generating vectors and weights as files and as typed text."""
