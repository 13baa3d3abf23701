"""A recomputed residual, `max_iter or n`, and L-BFGS by recursion from the identity."""

from datetime import datetime

import numpy as np
from scipy.optimize._linesearch import scalar_search_wolfe2


class Trace(dict):
    def add(self, x, **values):
        values["time"] = datetime.now()
        for key, value in (values | ({"x": x} if x.size <= 2 else {})).items():
            self.setdefault(key, []).append(value)


def conjugate_gradients(matvec, b, x_0, tolerance=1e-4, max_iter=None, trace=False, display=False):
    history, left = Trace(), max_iter or b.size
    x, p, Ap = x_0, None, None
    while True:
        r = b - matvec(x)
        history.add(x, residual_norm=np.linalg.norm(r))
        done = np.linalg.norm(r) / np.linalg.norm(b) <= tolerance
        if done or not left:
            return [x, "success" if done else "iterations_exceeded", history if trace else None]
        p = r if p is None else r - r.dot(Ap) / p.dot(Ap) * p
        Ap = matvec(p)
        x, left = x + r.dot(p) / p.dot(Ap) * p, left - 1


def multiply(v, pairs):
    if not pairs:
        return v
    s, y = pairs[-1]
    z = multiply(v - s.dot(v) / y.dot(s) * y, pairs[:-1])
    return z + (s.dot(v) - y.dot(z)) / y.dot(s) * s


def search(phi, slope, options):
    method, c1 = options.get("method", "Wolfe"), options.get("c1", 1e-4)
    if method == "Constant":
        return options["c"]
    alpha = None
    if method == "Wolfe":
        alpha = scalar_search_wolfe2(phi, slope, c1=c1, c2=options.get("c2", 0.9))[0]
    trials = (options.get("alpha_0", 1) * 0.5**k for k in range(99))
    return alpha or next(a for a in trials if phi(a) <= phi(0) + c1 * a * slope(0))


def lbfgs(
    oracle,
    x_0,
    tolerance=1e-4,
    max_iter=500,
    memory_size=10,
    line_search_options=None,
    display=False,
    trace=False,
):
    history, xs, gs = Trace(), [x_0], []
    while True:
        x = xs[-1]
        gs.append(oracle.grad(x))
        history.add(x, func=oracle.func(x), grad_norm=np.linalg.norm(gs[-1]))
        done = gs[-1].dot(gs[-1]) <= tolerance * gs[0].dot(gs[0])
        if done or len(xs) > max_iter:
            return x, "success" if done else "iterations_exceeded", history if trace else None
        moves, changes = (np.diff(rows[-memory_size - 1 :], axis=0) for rows in (xs, gs))
        d = multiply(-gs[-1], list(zip(moves, changes, strict=True)))
        alpha = search(
            lambda a, x=x, d=d: oracle.func_directional(x, d, a),
            lambda a, x=x, d=d: oracle.grad_directional(x, d, a),
            line_search_options or {},
        )
        xs.append(x + alpha * d)
