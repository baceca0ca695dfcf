"""A law as a file of C, Python, R or MATLAB. docs/export-methods.md has the method."""
