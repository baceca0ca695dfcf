"""The mathematics. Engines check no arguments and do no I/O."""
