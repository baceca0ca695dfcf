"""Text that crosses the border: names of laws, decoding, escaping and safe writing."""
