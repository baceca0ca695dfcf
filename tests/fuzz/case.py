"""One case: a random law, the calls that a check makes to it, and the verdict."""

import warnings
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from random import Random

import mpmath
import numpy as np

import exacteig as ee

from . import manual
from .facts import Facts
from .laws import CONTOUR, KINDS
from .line import Line
from .numbers import Inconclusive
from .parameters import Parameters, built

# The work limit of every call that is not ordinary; a contour needs more for any value.
STRAINED_WORK, CONTOUR_WORK = 1, 6
# A case is idle if its check does not apply to the law that was drawn.
ENDINGS = ("agreed", "idle", "refused", "inconclusive", "fault")
_MOST_DRAWS = 30
# A PrecisionError from one of these is a fault for every law.
_ALWAYS_CONFIRMED = (
    "cdf",
    "sf",
    "pdf",
    "logcdf",
    "logsf",
    "logpdf",
    "ppf",
    "isf",
    "within",
    "outside",
)


class Refused(Exception):
    """The package declined a call that is not ordinary, as it may."""


@dataclass
class Outcome:
    routes: list = field(default_factory=list)  # those that agreed
    methods: set = field(default_factory=set)  # those that were called
    ending: str = "agreed"  # one of ENDINGS
    fault: str = ""


class Case:
    """`law` is the one under test, and `reference` the same law as a tool of another route.

    `announce` hears of each call before it runs. Only a case that `is_timed` may read a clock.
    """

    def __init__(self, name, check, kind, announce=lambda text: None, is_timed=False):
        self.check, self.announce, self.is_timed = check, announce, is_timed
        self.rng, self.outcome = Random(name), Outcome()
        self.number = int(name.rpartition(".")[2])
        self.kind, self.is_ordinary, self.asked = kind, False, ""
        self.work = CONTOUR_WORK if kind in (*CONTOUR, "hard-edge") else STRAINED_WORK

    def run(self):
        """Raises the fault, if there is one."""
        with mpmath.workdps(50), warnings.catch_warnings():
            warnings.simplefilter("error")
            warnings.filterwarnings("ignore", ".* is a binary float")
            try:
                for route in self.check.compare(self) if self.draw() else ():
                    self.outcome.routes.append(route)
                if not self.outcome.routes:
                    self.outcome.ending = "idle"
            except Refused:
                self.outcome.ending = "refused"
            except Inconclusive:
                self.outcome.ending = "inconclusive"
        return self.outcome

    def draw(self):
        """Draws the law, and says whether it suits the check."""
        rng, check = self.rng, self.check
        for _ in range(_MOST_DRAWS):
            parameters = Parameters(rng, rng.random() < 0.6, check.largest_size, check.for_formulas)
            self.text = KINDS[self.kind](parameters)
            with self.calling(self.text):
                self.facts = Facts(built(self.text))
            if check.needs(self.facts):
                self.is_ordinary = manual.is_ordinary(self.facts)
                self.law = Watched(self, self.facts.law, self.text)
                self.reference = self.tool(self.facts.law, self.text)
                return True
        return False

    def tool(self, target, text=None):
        """A law or ensemble that serves another route, and so may refuse hard points."""
        return Watched(self, target, text or repr(target), is_tool=True)

    @cached_property
    def line(self):
        return Line(self.facts, self.reference)

    def in_turn(self, options):
        """Successive cases take these in turn, so that even a short run has them all."""
        return options[self.number % len(options)]

    def leave_the_ordinary(self):
        """From here on the arguments are hostile, so a refusal is no fault."""
        self.is_ordinary = False

    def costs_under(self, seconds):
        """By the package's own estimate for a value in the body, which reads no clock."""
        x = self.line.point(self.line.centre)
        try:
            with ee.limits(work=seconds):
                self.facts.law.cdf(x, dps=12)
        except ee.LimitError:
            return False
        return True

    @contextmanager
    def calling(self, text, is_tool=False, is_ordinary=True, must_confirm=False):
        is_ordinary = is_ordinary and self.is_ordinary and not is_tool
        asked, self.asked = self.asked, text
        self.announce(text)
        try:
            with ee.limits(**{} if is_ordinary else {"work": self.work}):
                yield
        except (ee.LimitError, ee.PrecisionError, UserWarning) as error:
            is_past_limit = "past the limit" in str(error) or isinstance(error, ee.LimitError)
            is_unconfirmed = isinstance(error, ee.PrecisionError) and not must_confirm
            if is_ordinary or not (is_past_limit or is_unconfirmed):
                raise
            self.asked = asked
            raise Refused from error
        if is_tool:
            self.asked = asked


class Watched:
    """Passes calls on to a law or an ensemble, under the case's limits, and keeps their text."""

    def __init__(self, case, target, text, is_tool=False):
        self._case, self._target, self._text, self._is_tool = case, target, text, is_tool

    def __getattr__(self, name):
        owner = "Ensemble." if isinstance(self._target, ee.Ensemble) else ""
        self._case.outcome.methods.add(owner + name)
        if callable(getattr(type(self._target), name, None)):
            return partial(self._call, name)
        return self._watched(getattr(self._target, name), f"{self._text}.{name}")

    def _call(self, name, *arguments, **options):
        shown = [*map(_shown, arguments), *(f"{key}={_shown(v)}" for key, v in options.items())]
        text = f"{self._text}.{name}({', '.join(shown)})"
        is_ordinary = (options.get("dps") or 0) <= manual.ORDINARY_DIGITS
        with self._case.calling(text, self._is_tool, is_ordinary, name in _ALWAYS_CONFIRMED):
            return self._watched(getattr(self._target, name)(*arguments, **options), text)

    def _watched(self, value, text):
        if isinstance(value, (ee.Distribution, ee.Ensemble)):
            return Watched(self._case, value, text, self._is_tool)
        return value


def _shown(value):
    if isinstance(value, mpmath.mpf):
        return repr(mpmath.nstr(value, min(max(value.bc // 3, 17), 1000)))
    if isinstance(value, Fraction):
        return (
            f"Fraction({value.numerator}, {value.denominator})"
            if value.denominator.bit_length() + value.numerator.bit_length() < 9000
            else "<a long fraction>"
        )
    if isinstance(value, np.ndarray):
        return f"<{value.size} points from {value.flat[0]!r} to {value.flat[-1]!r}>"
    return repr(value)
