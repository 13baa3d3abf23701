"""How a solver is called and read, apart from whether its mathematics is right.

`gd(grad, x0, 0.1)` returning `x`, and `Descent(f, tol).run(x0)` returning `(ok, x, k)`, may be the
same method. What differs is their *convention*, which `model.py` writes down as plain data. A
task's contract is a constant convention, and any other solver's is learnt:

    load the code → learn its convention, once → check the mathematics through it
"""
