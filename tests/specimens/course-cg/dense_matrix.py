"""Three-term conjugate gradients, and L-BFGS as a dense matrix with the oracle's exact search."""

import time

import numpy as np


def finish(rows, names, done, trace):
    x = rows[-1][0]
    columns = dict(zip(("x", "time", *names), map(np.array, zip(*rows, strict=True)), strict=True))
    history = {key: column for key, column in columns.items() if key != "x" or x.size <= 2}
    return x, "success" if done else "iterations_exceeded", history if trace else None


def conjugate_gradients(matvec, b, x_0, tolerance=1e-4, max_iter=None, trace=False, display=False):
    x = earlier = np.asarray(x_0, float)
    rows, last = [], None
    while True:
        r = b - matvec(x)
        rows.append((x, time.process_time(), np.linalg.norm(r)))
        done = r @ r <= tolerance**2 * (b @ b)
        if done or len(rows) > (x.size if max_iter is None else max_iter):
            return finish(rows, ["residual_norm"], done, trace)
        gamma = r @ r / (r @ matvec(r))
        rho = 1 if last is None else 1 / (1 - gamma * (r @ r) / last)
        last = gamma * (r @ r) * rho
        x, earlier = rho * (x + gamma * r) + (1 - rho) * earlier, x


def lbfgs(oracle, x_0, tolerance=1e-4, max_iter=500, memory_size=10, **options):
    search = options.get("line_search_options") or {"method": "Wolfe"}
    x, I, pairs, rows = np.asarray(x_0, float), np.eye(len(x_0)), [], []
    while True:
        g = oracle.grad(x)
        rows.append((x, time.process_time(), oracle.func(x), np.linalg.norm(g)))
        done = g @ g <= tolerance * rows[0][3] ** 2
        if done or len(rows) > max_iter:
            return finish(rows, ["func", "grad_norm"], done, options.get("trace"))
        H = I / np.linalg.norm(g) if not pairs else I * (pairs[0][0] @ pairs[0][0]) / pairs[0][2]
        for s, y, sy in pairs:
            V = I - np.outer(y, s) / sy
            H = V.T @ H @ V + np.outer(s, s) / sy
        d = -H @ g
        s = d * (
            search["c"] if search["method"] == "Constant" else oracle.minimize_directional(x, d)
        )
        y = oracle.grad(x + s) - g
        x, pairs = x + s, [*pairs, (s, y, s @ y)][-memory_size:]
