"""The ground: exact input, the precision loop, rounding, limits and progress."""
