"""Doubles the step until f stops falling and returns the tuple (0, last point), as in lab 3."""


def bracket(f, step):
    t, value = 0.0, f(0.0)
    while True:
        t_next = t + step
        value_next = f(t_next)
        if value_next >= value:
            return 0.0, t_next
        t, value = t_next, value_next
        step *= 2
