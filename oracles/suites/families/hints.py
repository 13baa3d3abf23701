"""Hints that several suites give."""

ASSUMES_SCALE = "A fixed threshold, step or interval may assume that the numbers are near 1."
ASSUMES_POSITIVE = "The code may assume that f is positive, or that its minimum is 0."
RELATIVE_TO_X = "A tolerance or a step may be taken relative to the size of x."
AS_SLOW_AS_STEEPEST = "Its directions may be no better than those of steepest descent."
CONFUSES_STATUSES = (
    "Infeasible and unbounded may be confused: y grows without limit on an infeasible problem, "
    "and x on an unbounded one."
)
