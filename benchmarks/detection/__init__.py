"""Measuring what the suites catch, and whom they accuse."""
