"""Writes the counter-example of a Tier test that fails, in whole sentences for translation."""

from collections.abc import Sequence
from typing import NamedTuple

from cutline.engine.studies.review.overload_sentences import describe_excess
from cutline.engine.studies.review.overloads import Overload
from cutline.engine.studies.review.tier_cases import Cause, TierCase
from cutline.engine.text.formatting import format_duration, format_list
from cutline.engine.text.translation import N_, mark_plural, tr, trn

_MAX_LISTED_LOADS = 3


class _Sentences(NamedTuple):
    """The first sentence of a counter-example, for each way in which a load can fail a test."""

    interruption: tuple[str, str]
    overload: str


_SENTENCES = {
    Cause.NOTHING: _Sentences(
        mark_plural(
            "In normal operation, {loads} loses supply.",
            "In normal operation, {loads} lose supply.",
        ),
        N_("In normal operation, the supply to {loads} is overloaded."),
    ),
    Cause.UNAVAILABLE: _Sentences(
        mark_plural(
            "If {name} is unavailable, {loads} loses supply.",
            "If {name} is unavailable, {loads} lose supply.",
        ),
        N_("If {name} is unavailable, the supply to {loads} is overloaded."),
    ),
    Cause.UNIT_UNAVAILABLE: _Sentences(
        mark_plural(
            "If one unit of {name} is unavailable, {loads} loses supply.",
            "If one unit of {name} is unavailable, {loads} lose supply.",
        ),
        N_("If one unit of {name} is unavailable, the supply to {loads} is overloaded."),
    ),
    Cause.ISOLATION: _Sentences(
        mark_plural(
            "If {name} is isolated for work, {loads} loses supply.",
            "If {name} is isolated for work, {loads} lose supply.",
        ),
        N_("If {name} is isolated for work, the supply to {loads} is overloaded."),
    ),
    Cause.UNIT_ISOLATION: _Sentences(
        mark_plural(
            "If one unit of {name} is isolated for work, {loads} loses supply.",
            "If one unit of {name} is isolated for work, {loads} lose supply.",
        ),
        N_("If one unit of {name} is isolated for work, the supply to {loads} is overloaded."),
    ),
    Cause.SHORT_CIRCUIT: _Sentences(
        mark_plural(
            "If {name} has a short circuit, {loads} loses supply.",
            "If {name} has a short circuit, {loads} lose supply.",
        ),
        N_("If {name} has a short circuit, the supply to {loads} is overloaded."),
    ),
    Cause.FAILURE: _Sentences(
        mark_plural(
            "If {name} fails, {loads} loses supply.", "If {name} fails, {loads} lose supply."
        ),
        N_("If {name} fails, the supply to {loads} is overloaded."),
    ),
    Cause.COMMON_CAUSE: _Sentences(
        mark_plural(
            "If the common cause {name} occurs, {loads} loses supply.",
            "If the common cause {name} occurs, {loads} lose supply.",
        ),
        N_("If the common cause {name} occurs, the supply to {loads} is overloaded."),
    ),
    Cause.ROOM_LOSS: _Sentences(
        mark_plural(
            "If the room {name} is lost, {loads} loses supply.",
            "If the room {name} is lost, {loads} lose supply.",
        ),
        N_("If the room {name} is lost, the supply to {loads} is overloaded."),
    ),
}

_GRID_OUTAGE_SENTENCES = {
    Cause.NOTHING: _Sentences(
        mark_plural(
            "During a grid outage, {loads} loses supply.",
            "During a grid outage, {loads} lose supply.",
        ),
        N_("During a grid outage, the supply to {loads} is overloaded."),
    ),
    Cause.UNAVAILABLE: _Sentences(
        mark_plural(
            "If {name} is unavailable during a grid outage, {loads} loses supply.",
            "If {name} is unavailable during a grid outage, {loads} lose supply.",
        ),
        N_("If {name} is unavailable during a grid outage, the supply to {loads} is overloaded."),
    ),
    Cause.UNIT_UNAVAILABLE: _Sentences(
        mark_plural(
            "If one unit of {name} is unavailable during a grid outage, {loads} loses supply.",
            "If one unit of {name} is unavailable during a grid outage, {loads} lose supply.",
        ),
        N_(
            "If one unit of {name} is unavailable during a grid outage, "
            "the supply to {loads} is overloaded."
        ),
    ),
    Cause.ISOLATION: _Sentences(
        mark_plural(
            "If {name} is isolated for work during a grid outage, {loads} loses supply.",
            "If {name} is isolated for work during a grid outage, {loads} lose supply.",
        ),
        N_(
            "If {name} is isolated for work during a grid outage, "
            "the supply to {loads} is overloaded."
        ),
    ),
    Cause.UNIT_ISOLATION: _Sentences(
        mark_plural(
            "If one unit of {name} is isolated for work during a grid outage, "
            "{loads} loses supply.",
            "If one unit of {name} is isolated for work during a grid outage, {loads} lose supply.",
        ),
        N_(
            "If one unit of {name} is isolated for work during a grid outage, "
            "the supply to {loads} is overloaded."
        ),
    ),
    Cause.SHORT_CIRCUIT: _Sentences(
        mark_plural(
            "If {name} has a short circuit during a grid outage, {loads} loses supply.",
            "If {name} has a short circuit during a grid outage, {loads} lose supply.",
        ),
        N_(
            "If {name} has a short circuit during a grid outage, "
            "the supply to {loads} is overloaded."
        ),
    ),
    Cause.FAILURE: _Sentences(
        mark_plural(
            "If {name} fails during a grid outage, {loads} loses supply.",
            "If {name} fails during a grid outage, {loads} lose supply.",
        ),
        N_("If {name} fails during a grid outage, the supply to {loads} is overloaded."),
    ),
    Cause.COMMON_CAUSE: _Sentences(
        mark_plural(
            "If the common cause {name} occurs during a grid outage, {loads} loses supply.",
            "If the common cause {name} occurs during a grid outage, {loads} lose supply.",
        ),
        N_(
            "If the common cause {name} occurs during a grid outage, "
            "the supply to {loads} is overloaded."
        ),
    ),
    Cause.ROOM_LOSS: _Sentences(
        mark_plural(
            "If the room {name} is lost during a grid outage, {loads} loses supply.",
            "If the room {name} is lost during a grid outage, {loads} lose supply.",
        ),
        N_("If the room {name} is lost during a grid outage, the supply to {loads} is overloaded."),
    ),
}


def _sentences_for(case: TierCase, is_grid_outage: bool) -> _Sentences:
    if is_grid_outage:
        return _GRID_OUTAGE_SENTENCES[case.cause]
    return _SENTENCES[case.cause]


def describe_interruption(case: TierCase, loads: Sequence[str], *, is_grid_outage: bool) -> str:
    """Say that some loads lose supply in a case."""
    one, several = _sentences_for(case, is_grid_outage).interruption
    listed = format_list(loads, _MAX_LISTED_LOADS)
    return trn(len(loads), one, several, name=case.name, loads=listed)


def describe_overload(case: TierCase, loads: Sequence[str], *, is_grid_outage: bool) -> str:
    """Say that the supply to some loads is overloaded in a case."""
    template = _sentences_for(case, is_grid_outage).overload
    return tr(template, name=case.name, loads=format_list(loads, _MAX_LISTED_LOADS))


def describe_small_supply(overload: Overload | None) -> str:
    """Say that size is the reason for an interruption, with the overload if it is known."""
    sentence = tr("The supply that is left is too small.")
    return f"{sentence} {describe_excess(overload)}" if overload else sentence


def describe_no_lasting_supply(loads: Sequence[str]) -> str:
    """Say that no utility or generator supplies some loads at all."""
    return trn(
        len(loads),
        "{loads} has no lasting supply, even when nothing has failed.",
        "{loads} have no lasting supply, even when nothing has failed.",
        loads=format_list(loads, _MAX_LISTED_LOADS),
    )


def describe_timing(start_s: float, end_s: float | None) -> str:
    """Say when an interruption starts and ends; nothing if it is immediate and has no end."""
    start = format_duration(start_s)
    if end_s is None:
        return tr("The interruption starts after {start}.", start=start) if start_s else ""
    duration = format_duration(end_s - start_s)
    if not start_s:
        return tr("The interruption lasts {duration}.", duration=duration)
    return tr(
        "The interruption starts after {start} and lasts {duration}.",
        start=start,
        duration=duration,
    )


def describe_dead_busbars(tags: Sequence[str]) -> str:
    """Say which busbars a short circuit or an isolation makes dead; nothing if there are none."""
    if not tags:
        return ""
    return trn(
        len(tags),
        "The busbar {tags} is de-energised.",
        "The busbars {tags} are de-energised.",
        tags=format_list(tags),
    )
