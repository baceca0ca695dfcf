"""The largest eigenvalue under any covariance, for any beta.

Equation numbers are those of docs/alternative-methods.md.
"""
