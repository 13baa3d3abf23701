"""A helper of the student's own, named like one of optcheck's packages."""


def residual(A, b, x):
    return b - A @ x
