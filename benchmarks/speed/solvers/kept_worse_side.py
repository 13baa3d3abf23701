"""Wrong: the comparison is the wrong way round."""


def golden_section(f, a, b, eps):
    ratio = (5**0.5 - 1) / 2
    while b - a > eps:
        left, right = b - ratio * (b - a), a + ratio * (b - a)
        a, b = (a, right) if f(left) > f(right) else (left, b)
    return (a + b) / 2
