"""Lines of a check that look like a demand and make none, so that any solver would pass."""

import ast
from types import CodeType

from .functions import definition

RETURNED = "what a check returns is ignored, so any solver would pass; give it to expect(...)"
_UNUSED = "this value is not used, so any solver would pass; give it to expect(...)"
_TUPLE = "a tuple is always true, so any solver would pass; leave out the brackets"
_TESTS = ("allclose", "isclose", "array_equal", "all", "any", "isfinite")


def require_demands(code: CodeType) -> None:
    """Raises SyntaxError, which has a line of its own."""
    check = definition(code)
    for node in ast.walk(check) if check else ():
        slip = None
        match node:
            case ast.Expr(ast.Compare() | ast.UnaryOp(ast.Not())):
                slip = _UNUSED
            case ast.Expr(ast.Call(ast.Name(name) | ast.Attribute(_, name))) if name in _TESTS:
                slip = _UNUSED
            case ast.Assert(ast.Tuple()):
                slip = _TUPLE
            case ast.Return(ast.Compare()) if node in getattr(check, "body", ()):
                slip = RETURNED
        if slip and isinstance(node, ast.stmt):
            raise SyntaxError(slip, (code.co_filename, node.lineno, 0, ""))
