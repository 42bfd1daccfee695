"""Plain NumPy definitions of quality and agreement: the reference for the kernels."""
