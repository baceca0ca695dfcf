"""The exacteig command."""
