"""Spoiling a solver's source mechanically, one small change at a time."""

import ast
import copy
from collections.abc import Iterator
from dataclasses import dataclass

_OPERATORS: dict[type, type] = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.MatMult: ast.Mult,
    ast.Pow: ast.Mult,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
# Swapping < for ≤ is left out: it changes only ties, which no contract decides.
_COMPARISONS: dict[type, type] = {
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
}
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any"}
_DROPPABLE = (ast.Assign, ast.AugAssign, ast.Break, ast.Continue, ast.If)


@dataclass(frozen=True)
class Mutant:
    kind: str
    line: int
    before: str
    after: str
    source: str


def mutants(source: str) -> Iterator[Mutant]:
    tree = ast.parse(source)
    for index, node in enumerate(ast.walk(tree)):
        if (change := _changed(copy.deepcopy(node))) is None:
            continue
        kind, replacement = change
        spoiled = copy.deepcopy(tree)
        target = list(ast.walk(spoiled))[index]
        spoiled = ast.fix_missing_locations(_Replace(target, replacement).visit(spoiled))
        before, after = (ast.unparse(part).splitlines()[0] for part in (node, replacement))
        yield Mutant(kind, getattr(node, "lineno", 0), before, after, ast.unparse(spoiled))


def _changed(node: ast.AST) -> tuple[str, ast.AST] | None:
    match node:
        case ast.BinOp(op=op) | ast.BoolOp(op=op) if type(op) in _OPERATORS:
            node.op = _OPERATORS[type(op)]()
            return "operator", node
        case ast.UnaryOp(op=ast.USub() | ast.Not()):
            return "operator", node.operand
        case ast.Compare(ops=[op, *_]) if type(op) in _COMPARISONS:
            node.ops[0] = _COMPARISONS[type(op)]()
            return "comparison", node
        case ast.Name(id=name) if name in _NAMES:
            return "operator", ast.Name(_NAMES[name], node.ctx)
        case ast.Attribute(attr=name) if name in _NAMES:
            node.attr = _NAMES[name]
            return "operator", node
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool):
            return "constant", ast.Constant(
                2 * value if isinstance(value, float) and value else value + 1
            )
        case _ if isinstance(node, _DROPPABLE):
            return "dropped statement", ast.Pass()
    return None


class _Replace(ast.NodeTransformer):
    def __init__(self, old: ast.AST, new: ast.AST) -> None:
        self.old, self.new = old, new

    def visit(self, node: ast.AST) -> ast.AST:
        return self.new if node is self.old else self.generic_visit(node)
