"""Classes of made-up submissions: independent ones, and copies in disguise."""

import ast
import builtins
import io

from optcheck.grading.intake import Student, Submission
from optcheck.grading.intake.tree import Node

_NAMED = {ast.Name: "id", ast.arg: "arg", ast.FunctionDef: "name", ast.ClassDef: "name"}


def submissions(works, **teams):
    """`works` has each student's files by name."""
    return [
        Submission(Student(name), tuple(map(_node, files.items())), team=teams.get(name, ""))
        for name, files in works.items()
    ]


def _node(file):
    name, content = file
    data = content.encode() if isinstance(content, str) else content
    return Node(name, open=lambda: io.BytesIO(data), size=len(data))


def textbook(rng):
    """Conjugate gradients as anyone would write them, with one student's habits."""
    pick = rng.choice
    dot = pick(["{} @ {}", "np.dot({}, {})", "{}.dot({})", "{}.T @ {}"]).format
    times = pick(["A @ {}", "A.dot({})", "np.dot(A, {})"]).format
    small = pick(["np.linalg.norm(r) <= tol", "np.linalg.norm(r) < tol", "np.sqrt(r @ r) <= tol"])
    add = pick(["{0} = {0} {1} {2}", "{0} {1}= {2}"]).format
    result = pick(['{{"x": x, "status": {}}}', "x, {}", "dict(x=x, status={})"]).format
    product = pick(["Ap", times("p")])
    kept = pick([True, False])
    lines = [
        pick(["x = x0.copy()", "x = np.array(x0, dtype=float)", "x = x0.astype(float)", "x = x0"]),
        f"r = b - {times('x')}",
        pick(["p = r.copy()", "p = r", "p = np.copy(r)"]),
        pick(["for k in range(max_iter):", "for k in range(1, max_iter + 1):"]),
        f"    if {small}:",
        pick(["        break", f"        return {result(repr('converged'))}"]),
        *[f"    Ap = {times('p')}"] * (product == "Ap"),
        *[f"    old = {dot('r', 'r')}"] * kept,
        f"    alpha = ({'old' if kept else dot('r', 'r')}) / ({dot('p', f'({product})')})",
        f"    {add('x', '+', 'alpha * p')}",
        f"    {add('r', '-', f'alpha * ({product})')}"
        if kept
        else f"    s = r - alpha * ({product})",
        f"    beta = ({dot('r', 'r')}) / old"
        if kept
        else f"    beta = ({dot('s', 's')}) / ({dot('r', 'r')})\n        r = s",
        pick(["    p = r + beta * p", "    p = beta * p + r"]),
        f"status = 'converged' if {small} else 'max_iterations'",
        f"return {result('status')}",
    ]
    body = "".join(f"    {line}\n" for line in lines)
    return f"import numpy as np\n\ndef conjugate_gradients(A, b, x0, tol, max_iter):\n{body}"


def own_work(rng, functions=2, name="conjugate_gradients"):
    """A solver and its helpers, of 15 lines each, that nobody else would write."""
    names = [name, *(f"helper_{rng.randrange(10**6)}" for _ in range(functions - 1))]
    calls = [[f"a = {helper}(a, b, c, d, e)" for helper in names[1:]], *[[]] * (functions - 1)]
    return "\n".join(
        f"def {function}(a, b, c, d, e):\n"
        + "".join(f"    {line}\n" for line in (*called, *statements(rng, 13), "return a"))
        for function, called in zip(names, calls, strict=True)
    )


def statements(rng, count):
    """Valid in Python, Octave and Java alike."""

    def formula(depth):
        if not depth:
            return rng.choice([*"abcde", str(rng.randrange(1, 50))])
        return f"({formula(depth - 1)} {rng.choice('+-*/')} {formula(rng.randrange(depth))})"

    return [f"{rng.choice('abcde')} = {formula(2)}" for _ in range(count)]


def disguised(source, rng, keep=("conjugate_gradients",)):
    """With other names, comments and layout, and the functions in the opposite order."""
    tree, names = ast.parse(source), {}
    imported = [node.asname or node.name for node in ast.walk(tree) if isinstance(node, ast.alias)]
    fixed = {*keep, *imported, *dir(builtins), "A", "b", "x0", "tol", "max_iter"}
    members = {node.attr for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    fixed |= members & {getattr(node, "name", None) for node in ast.walk(tree)}
    for node in ast.walk(tree):
        if (field := _NAMED.get(type(node))) and (old := getattr(node, field)) not in fixed:
            setattr(node, field, names.setdefault(old, f"v{len(names)}_{rng.randrange(99)}"))
    imports = [node for node in tree.body if not isinstance(node, ast.FunctionDef)]
    tree.body = imports + [node for node in reversed(tree.body) if node not in imports]
    lines = ast.unparse(tree).replace("    ", "\t").split("\n")
    return "".join(line + rng.choice(["\n", "  # mine\n", "\n\n"]) for line in lines)
