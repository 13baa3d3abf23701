"""The LASSO, min ½‖Ax − b‖² + λ‖x‖₁, by a logarithmic barrier or by proximal gradient steps."""
