"""Lets the step grow with x, and divides by the step that rounding has left."""


def forward_gradient(f, x, h):
    slopes = []
    for i, entry in enumerate(x):
        moved = [float(other) for other in x]
        moved[i] = entry + h * max(1, abs(entry))
        slopes.append((f(moved) - f(x)) / (moved[i] - entry))
    return slopes
