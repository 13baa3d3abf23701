"""`optcheck.check`: judging a function that lives in a notebook, and not in a file.

Three processes share the work, so that nothing a solver does can reach the notebook.

    the notebook   `checking` names the solver, `packing` pickles it with all that it uses
    the judge      `judge` runs the suite as the command does, `page` words the result
    the worker     `worker` unpickles the solver and calls it, confined as any submission is

The notebook imports neither `oracles` nor `reference`, since those names may be its user's.
"""
