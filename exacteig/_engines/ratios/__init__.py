"""The largest Wishart eigenvalue over the trace, or over the smallest.

Equation numbers are those of docs/ratio-methods.md.
"""
