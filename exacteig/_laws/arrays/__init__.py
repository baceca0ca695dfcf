"""Any law on float arrays, by polynomials with a bounded error. See docs/array-methods.md."""
