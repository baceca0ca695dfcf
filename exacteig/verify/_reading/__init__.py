"""Reads files of points and values as people and their programs really save them."""
