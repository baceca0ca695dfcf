"""The classical weights. A family of ensembles is one of these and nothing more."""

from .beta import BetaWeight
from .hermite import HermiteWeight
from .laguerre import LaguerreWeight
from .spectrum import Spectrum
from .weight import Weight

__all__ = ["BetaWeight", "HermiteWeight", "LaguerreWeight", "Spectrum", "Weight"]
