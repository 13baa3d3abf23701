from dataclasses import replace

import pytest

from .test_tasks import RIGHT, findings

HISTORY = "barrier_method_lasso.history"
FUNC = "r @ r / 2 + reg_coef * u.sum()"


@pytest.mark.parametrize(
    ("old", "new", "hint"),
    [
        (
            "x_0.astype(float), u_0.astype(float)",
            "0.0 * x_0, np.ones(len(x_0))",
            "start may be ignored",
        ),
        (FUNC, "r @ r + reg_coef * abs(x).sum()", "factor ½"),
        (FUNC, f"({FUNC}) ** 2", "square of func"),
        (FUNC, "(r @ r / 2 + reg_coef * abs(x).sum()) ** 2", "square of func"),
    ],
)
def test_a_wrong_history_is_told_from_its_lookalikes(old, new, hint):
    base = RIGHT["course-lasso", "full_system"]
    spoiled = replace(base, source=base.source.replace(old, new))
    assert hint in findings(spoiled, [HISTORY])[HISTORY].failure.hint
