"""Compact solvers, to be read beside a textbook."""
