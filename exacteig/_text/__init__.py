"""Text that crosses the border: decoding, escaping, tables and safe writing."""
