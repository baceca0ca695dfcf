"""Text that leaves the package: escaping, tables, progress and safe writing."""
