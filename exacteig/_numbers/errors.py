"""The errors of our own. Plain bad input raises ValueError or TypeError."""


class LimitError(ValueError):
    """A request passes a limit on size, digits or work. `exacteig.limits` lifts it."""


class UnsupportedError(ValueError, NotImplementedError):
    """This law does not offer what was asked. The message names what it does offer."""


class PrecisionError(ArithmeticError):
    """The digits asked for could not be confirmed, so none are returned."""
