"""Checks someone else's floating-point code against the true values, and writes such values."""

from ._audit import assert_accurate, audit, audit_file
from ._report import Point, Report
from ._sweep import Sweep, sweep
from ._table import Table, table

__all__ = [
    "Point",
    "Report",
    "Sweep",
    "Table",
    "assert_accurate",
    "audit",
    "audit_file",
    "sweep",
    "table",
]
