"""Complex matrices with a covariance or a mean, by determinants.

Equation numbers are those of docs/alternative-methods.md.
"""
