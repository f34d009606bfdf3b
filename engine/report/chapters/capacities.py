"""The section of the events chapter on feeds that are too small to carry the demand alone."""

from collections.abc import Sequence

from cutline.engine.report.layout.blocks import Column, Story, note, numeric_column, section, table
from cutline.engine.report.small_feeds import SmallFeeds
from cutline.engine.text.formatting import format_number
from cutline.engine.text.translation import N_, tr, trn

_MAX_PLACES = 40
_DIGITS = 5

_EXPLANATION = N_(
    "These places have supply only while the capacities of their live feeds add up to the power "
    "needed. That is the firm demand or, if it is less, the capacity of the normal supply. A "
    "transfer switch counts once, by the better of its live supplies."
)


def capacity_section(places: Sequence[SmallFeeds]) -> Story:
    """Return the table of these places, each with its firm demand and its feeds' capacities."""
    if not places:
        return []
    rows: list[tuple[str, ...]] = []
    starts = []
    for place in places[:_MAX_PLACES]:
        starts.append(len(rows))
        heading = (place.place, _kva(place.firm_demand_kva), _kva(place.needed_kva))
        for name, kva in place.feeds:
            rows.append((*heading, name, tr("enough alone") if kva is None else _kva(kva)))
            heading = ("", "", "")
    columns = [
        Column(tr("Place"), 120),
        numeric_column(tr("Firm demand, kVA"), 62),
        numeric_column(tr("Needed, kVA"), 50),
        Column(tr("Feed")),
        numeric_column(tr("Capacity, kVA"), 72),
    ]
    story = [
        *section(tr("Feeds that are too small alone")),
        note(tr(_EXPLANATION)),
        *table(columns, rows, group_starts=starts),
    ]
    if omitted := len(places[_MAX_PLACES:]):
        omission = trn(
            omitted,
            "{count:,} more place is left out to save space.",
            "{count:,} more places are left out to save space.",
        )
        story.append(note(omission))
    return story


def _kva(value: float) -> str:
    return format_number(value, _DIGITS)
