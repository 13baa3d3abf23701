"""The two changes made to a submission's calls before they are compiled."""

import ast
import re

WATCH, SCALAR = "__watch__", "__scalar__"
_HIGHER_ORDER = ("map", "starmap", "submit", "reduce", "vectorize", "apply_along_axis")
_WANTS_A_NUMBER = re.compile(r"\b(?:float|int|math\.\w+)\(")


def rewritten(statement: ast.stmt, text: str, *, watch: bool) -> ast.Module:
    """`float(e)` becomes `float(__scalar__(e))`, and if `watch`, `g(x)` is `__watch__(g)(x)`.

    Both helpers return their argument in the usual case, and line numbers stay as they were.
    """
    if watch or _WANTS_A_NUMBER.search(text):
        for node in [n for n in ast.walk(statement) if isinstance(n, ast.Call)]:
            if len(node.args) == 1 and _wants_a_number(node.func, node.args[0]):
                node.args[0] = _wrapped(SCALAR, node.args[0])
            if watch and node.args and _calls_its_argument(node):
                node.args[0] = _wrapped(WATCH, node.args[0])
            if watch:
                node.func = _wrapped(WATCH, node.func)
    return ast.Module([statement], [])


def _wants_a_number(function: ast.expr, argument: ast.expr) -> bool:
    match function:
        case ast.Name("float" | "int") | ast.Attribute(
            ast.Name("math"), "sqrt" | "fabs" | "log" | "exp"
        ):
            return not isinstance(argument, ast.Starred | ast.Constant)
    return False


def _calls_its_argument(call: ast.Call) -> bool:
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    return name in _HIGHER_ORDER and not isinstance(call.args[0], ast.Starred)


def _wrapped(helper: str, value: ast.expr) -> ast.expr:
    name = ast.copy_location(ast.Name(helper, ast.Load()), value)
    return ast.copy_location(ast.Call(name, [value], []), value)
