"""The sentences that state a known bias beside a result."""

from collections.abc import Iterator
from typing import assert_never

from cutline.engine.solver.results import SIGNIFICANT_BIAS, Bias, BiasCause
from cutline.engine.text.formatting import format_number, format_significant_percent
from cutline.engine.text.translation import tr

_DIGITS = 2  # An estimate supports no more.


def describe_bias(bias: Bias) -> str:
    """Say in which direction a result is off, why, and by about how much.

    It stands beside an availability too, so "too high" and "too low" would be ambiguous.
    """
    amounts = _expected_factors(bias) if bias.flatters else [_excess_shares(bias)]
    return " ".join((_describe_cause(bias.cause), *amounts))


def _describe_cause(cause: BiasCause) -> str:
    match cause:
        case BiasCause.LONG_RUNS:
            return tr(
                "These results are optimistic, because they understate the generators' running "
                "failures in long outages and long maintenance jobs. Check them by simulation."
            )
        case BiasCause.DOUBLE_COUNT:
            return tr(
                "These results are pessimistic, because some outages count twice: once when a "
                "standby supply fails, and again when its fuel or battery would have run out."
            )
        case BiasCause.SHARED_CLOCK:
            return tr(
                "These results are pessimistic, because they empty the tank and the battery at the "
                "same time, while a site uses one after the other."
            )
        case BiasCause.GROUP_RIDE_THROUGH:
            return tr(
                "These results are pessimistic, because they count short gaps that some members of "
                "the group ride through."
            )
        case _:
            assert_never(cause)


def _expected_factors(bias: Bias) -> Iterator[str]:
    interruptions, downtime = (format_number(1 + change, _DIGITS) for change in bias.changes)
    if bias.interruptions_change > SIGNIFICANT_BIAS:
        yield tr("Expect about {factor} times the interruptions.", factor=interruptions)
    if bias.downtime_change > SIGNIFICANT_BIAS:
        yield tr("Expect about {factor} times the downtime.", factor=downtime)


def _excess_shares(bias: Bias) -> str:
    interruptions_share, downtime_share = (round(abs(change), _DIGITS) for change in bias.changes)
    interruptions = format_significant_percent(interruptions_share)
    downtime = format_significant_percent(downtime_share)
    if not downtime_share:
        return tr(
            "That is about {interruptions} of the interruptions, and almost none of the downtime.",
            interruptions=interruptions,
        )
    if not interruptions_share:
        return tr(
            "That is about {downtime} of the downtime, and almost none of the interruptions.",
            downtime=downtime,
        )
    return tr(
        "That is about {interruptions} of the interruptions and {downtime} of the downtime.",
        interruptions=interruptions,
        downtime=downtime,
    )
