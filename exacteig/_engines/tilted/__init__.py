"""The largest eigenvalue of a real matrix with a mean of rank one.

Equation numbers are those of docs/alternative-methods.md.
"""
