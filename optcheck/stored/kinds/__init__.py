"""The kinds of problem that can be stored, a module for each."""

from . import lasso, lp, quadratic, tetrahedra

KINDS = {kind.name: kind for kind in (quadratic.KIND, lp.KIND, tetrahedra.KIND, lasso.KIND)}
