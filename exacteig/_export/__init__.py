"""A law as a file of C, Python, R or MATLAB. docs/export.md has the method."""
