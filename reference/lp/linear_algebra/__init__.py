"""Three ways to solve the Newton system, which is nearly all the work of an interior-point step.

    −W u + Aᵀv = f
     A u       = g        W is diagonal, with the entries zⱼ/xⱼ

`normal_equations` is quick on a large sparse program, `augmented_system` is accurate to the last
digits, and `batched_qr` solves thousands of tiny programs side by side. The first two leave the
elimination itself to SuperLU, through `factorisation`.
"""
