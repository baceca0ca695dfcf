"""Means of any law by quadrature, proven or confirmed. See docs/moment-methods.md."""
