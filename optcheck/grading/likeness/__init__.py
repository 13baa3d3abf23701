"""Pairs of submissions that are nearly the same after renaming.

    choosing      which of a student's code is compared
    tokens        code without its comments, its layout and the spelling of its names
    fingerprints  a number for each run of twelve tokens, which renaming leaves as it is
    pairs         who shares many runs that few others have
    passages      the lines behind those runs, side by side

The idea of runs is that of Moss, and the treatment of names is Baker's parameterised matching.
"""

from .search import Likeness, find_similar
from .showing import similar_csv, similar_html, similar_markdown

__all__ = ["Likeness", "find_similar", "similar_csv", "similar_html", "similar_markdown"]
