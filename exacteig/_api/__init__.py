"""The public classes: they check arguments, call an engine and shape its results."""
