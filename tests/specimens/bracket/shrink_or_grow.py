"""Halves a first step that overshoots, or else triples it; returns a dict of a and b."""


def bracket(f, step):
    start = f(0)
    if f(step) >= start:
        for _ in range(20):
            if f(step / 2) < start:
                break
            step /= 2
        return {"a": 0, "b": step}
    points = [0, step, 3 * step]
    while f(points[-1]) < f(points[-2]):
        points.append(3 * points[-1])
    return {"a": points[-3], "b": points[-1]}
