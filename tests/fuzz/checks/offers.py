"""What a law offers, and what it declines with an UnsupportedError, against the manual."""

from contextlib import suppress

import exacteig as ee

from .. import manual
from ..case import Refused
from .registry import check


@check("", largest_size=3, for_formulas=True, share=0.5)
def offers(case):
    law, facts = case.law, case.facts
    x = case.reference.median(dps=3)
    has_rational_scale = not hasattr(facts.scale, "evalf")
    promises = [
        (manual.offers_enclose(facts), lambda: law.enclose("cdf", x, dps=3)),
        (manual.offers_chiani(facts), lambda: law.cdf(x, dps=3, method="chiani")),
        (
            manual.offers_chiani(facts) and (has_rational_scale or None),
            lambda: law.chiani_matrix(x, dps=3),
        ),
        (manual.offers_approximation(facts), lambda: law.approximation("gamma")),
        (manual.offers_closed_form(facts), lambda: law.closed_form()),
        (manual.offers_closed_form(facts, compact=True), lambda: law.closed_form(compact=True)),
        (manual.offers_gamma_mixture(facts), lambda: law.gamma_mixture()),
        (manual.offers_exact_moments(facts), lambda: law.mean(exact=True)),
        (
            manual.offers_leading_term(facts, False),
            lambda: law.asymptotic(
                at=law.support(dps=3)[0] if facts.unit_ends[0] is None else facts.ends[0]
            ),
        ),
    ]
    if not manual.offers_enclosed_moments(facts):
        promises.append((False, lambda: law.enclose("mean", dps=3)))
    if facts.is_eigenvalue:
        ensemble, every = law.ensemble, manual.offers_every_eigenvalue(facts)
        is_at_end = x >= case.reference.support(dps=3)[1]
        promises += [
            (manual.offers_smallest(facts), lambda: ensemble.smallest),
            (manual.offers_any_eigenvalue(facts), lambda: ensemble.any_eigenvalue),
            (
                # A median that rounds to the end of the support leaves one wall.
                every or ((facts.count == 1 or is_at_end) and None),
                lambda: (
                    ensemble.within(x / 2, x, dps=3) if x > 0 else ensemble.within(x, x / 2, dps=3)
                ),
            ),
            (manual.offers_ratios(facts), lambda: ensemble.largest_over_trace),
            (manual.offers_ratios(facts), lambda: ensemble.largest_over_smallest),
        ]
    for is_offered, call in promises:
        if is_offered is None:
            continue
        with suppress(Refused):
            try:
                call()
            except ee.UnsupportedError:
                if is_offered:
                    raise
            else:
                assert is_offered, "answers, though the manual does not offer it"
    yield "the manual"
