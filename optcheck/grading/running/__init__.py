"""Judging submissions, here or on a cluster, and keeping what was found."""
