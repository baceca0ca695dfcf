"""The names that the library, the verifier and the command share."""

from typing import Literal

Kind = Literal["cdf", "sf", "pdf"]
KINDS: tuple[Kind, ...] = ("cdf", "sf", "pdf")
QUANTILES = ("ppf", "isf")
FUNCTIONS = {
    "cdf": "P(X <= x)",
    "sf": "P(X > x)",
    "pdf": "the density",
    "logcdf": "log cdf",
    "logsf": "log sf",
    "logpdf": "log pdf",
    "ppf": "the x with cdf(x) = q",
    "isf": "the x with sf(x) = q",
}
LANGUAGES = ("python", "c", "r", "julia", "matlab", "mathematica")
