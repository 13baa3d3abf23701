"""Every certificate, each with the problems that it is tried on."""

from . import functions, others, planted, programs, regressions
from .trial import Subject

_GENERAL, _STANDARD = programs.CHANGES, programs.STANDARD_CHANGES
_WITH_A_RAY = {
    name: _STANDARD[name] for name in _STANDARD if name not in ("idle bound", "loose row")
}

SUBJECTS = {
    "`check_linprog`, a vertex": Subject(planted.vertex, _GENERAL, programs.by_general_form),
    "`check_linprog`, a chain": Subject(planted.chain, _GENERAL, programs.by_general_form),
    "`check_linprog`, a margin": Subject(planted.margin, _GENERAL, programs.by_general_form),
    "`check_lp`, a vertex": Subject(planted.vertex, _STANDARD, programs.by_standard_form),
    "`check_lp`, a chain": Subject(planted.chain, _STANDARD, programs.by_standard_form),
    "`check_lp`, a margin": Subject(planted.margin, _STANDARD, programs.by_standard_form),
    "`check_strong_duality`": Subject(planted.chain, _STANDARD, programs.by_strong_duality),
    "`result=`, with an optimum": Subject(planted.vertex, _GENERAL, programs.by_status),
    "`result=` and Farkas vectors": Subject(planted.infeasible, _GENERAL, programs.by_status),
    "`result=` and rays": Subject(planted.unbounded, _WITH_A_RAY, programs.by_status),
    "`check_qp`": Subject(planted.quadratic, _GENERAL, programs.by_general_form),
    "`check_cvxpy`": Subject(planted.quadratic, _GENERAL, programs.by_cvxpy),
    "`check_lasso`": Subject(regressions.planted, regressions.CHANGES, regressions.by_lasso),
    "`check_sklearn`": Subject(regressions.planted, regressions.CHANGES, regressions.by_sklearn),
    "`check_minimum`, convex": Subject(
        functions.convex, functions.CHANGES, functions.by_minimum, functions.APART
    ),
    "`check_minimum`, a flat saddle": Subject(
        functions.product, functions.CHANGES, functions.by_minimum, functions.APART
    ),
    "`check_scalar_minimum`": Subject(
        functions.one_variable,
        functions.SCALAR_CHANGES,
        functions.by_scalar_minimum,
        functions.APART,
    ),
    "`check_linear_system`": Subject(others.system, others.SYSTEM_CHANGES, others.by_linear_system),
    "Derivatives and inverse Hessians": Subject(
        others.one_function, others.SUM_CHANGES, others.by_derivatives
    ),
    "Tetrahedra and planes": Subject(others.pair, others.PAIR_CHANGES, others.by_tetrahedra),
}
