"""Which duality gap a student's barrier method is given.

It gets the student's own, since the two may have agreed on a form that is not the template's. Only
if there is none does it get the formula, so that it can still be judged.
"""

from collections.abc import Callable
from typing import Any, Literal

import numpy as np

NAME = "lasso_duality_gap"
FORMULA = """\
def standard_gap(x, Ax_b, ATAx_b, b, regcoef):
    mu = Ax_b * regcoef / max(regcoef, abs(ATAx_b).max())
    return Ax_b @ Ax_b / 2 + regcoef * abs(x).sum() + mu @ mu / 2 + b @ mu
gap = standard_gap"""
WITH_FUNCTIONS = f"""\
def {NAME}(x, Ax_b, ATAx_b, b, regcoef):
    return submitted_{NAME}(x, lambda _: Ax_b, lambda _: ATAx_b, b, regcoef)"""
TAKES_FUNCTIONS = f"{NAME} takes Ax_b and ATAx_b as functions of x, where the template has arrays."


def form_of(gap: Callable[..., Any]) -> Literal["arrays", "functions", "stub"]:
    try:
        with np.errstate(all="ignore"):
            value = gap(np.ones(2), np.full(2, -2.0), np.full(2, -2.0), np.full(2, 3.0), 1.0)
    except NotImplementedError:
        return "stub"
    except Exception as error:
        return "functions" if "'numpy.ndarray' object is not callable" in str(error) else "arrays"
    return "stub" if value is None else "arrays"
