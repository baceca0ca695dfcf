"""Closed forms: the paper's recursions over a polynomial ring, presented by SymPy."""
