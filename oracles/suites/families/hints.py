"""Hints that several families give."""

ASSUMES_SCALE = "A fixed threshold, step or interval may assume that the numbers are near 1."
