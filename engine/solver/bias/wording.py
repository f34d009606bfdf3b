"""The sentences that state a known bias beside a result."""

from collections.abc import Iterator
from typing import assert_never

from cutline.engine.solver.results import SIGNIFICANT_BIAS, Bias, BiasCause
from cutline.engine.text.formatting import format_number, format_significant_percent
from cutline.engine.text.translation import tr

_DIGITS = 2  # An estimate supports no more.


def describe_bias(bias: Bias) -> str:
    """Say in which direction a result is off, why, and by about how much."""
    match bias.cause:
        case BiasCause.LONG_RUNS:
            return " ".join(_too_low_sentences(bias))
        case BiasCause.DOUBLE_COUNT:
            return tr(
                "These results are too high, because some outages count twice: once when a "
                "standby supply fails, and again when its fuel or battery would have run out. That "
                "is about {interruptions} of the interruptions and {downtime} of the downtime.",
                **_shares(bias),
            )
        case BiasCause.SHARED_CLOCK:
            return tr(
                "These results are too high, because they empty the tank and the battery at the "
                "same time, while a site uses one after the other. That is about {interruptions} "
                "of the interruptions and {downtime} of the downtime.",
                **_shares(bias),
            )
        case BiasCause.GROUP_RIDE_THROUGH:
            return tr(
                "These results are too high, because they count short gaps that some members of "
                "the group ride through. That is about {interruptions} of the interruptions and "
                "{downtime} of the downtime.",
                **_shares(bias),
            )
        case _:
            assert_never(bias.cause)


def _too_low_sentences(bias: Bias) -> Iterator[str]:
    yield tr(
        "These results are too low, because they understate the generators' running failures in "
        "long outages and long maintenance jobs. Check them by simulation."
    )
    interruptions, downtime = (format_number(1 + change, _DIGITS) for change in bias.changes)
    if bias.interruptions_change > SIGNIFICANT_BIAS:
        yield tr("Expect about {factor} times the interruptions.", factor=interruptions)
    if bias.downtime_change > SIGNIFICANT_BIAS:
        yield tr("Expect about {factor} times the downtime.", factor=downtime)


def _shares(bias: Bias) -> dict[str, str]:
    interruptions, downtime = (format_significant_percent(round(abs(c), 2)) for c in bias.changes)
    return {"interruptions": interruptions, "downtime": downtime}
