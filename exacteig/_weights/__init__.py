"""The classical weights. A family of ensembles is one of these and nothing more."""

from .alternative import Alternative
from .beta import BetaWeight
from .hermite import HermiteWeight
from .laguerre import LaguerreWeight
from .spectrum import Spectrum
from .weight import Weight

__all__ = ["Alternative", "BetaWeight", "HermiteWeight", "LaguerreWeight", "Spectrum", "Weight"]
