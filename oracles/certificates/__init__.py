"""Checks that recompute, from the problem alone, what proves an answer right."""
