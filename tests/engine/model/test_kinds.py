"""A kind's row is refused if its traits contradict each other."""

import pytest

from cutline.engine.model.kinds import Kind, Reverse, Zone

ONE_TERMINAL = ("",)
IN_OUT = ("in", "out")


@pytest.mark.parametrize(
    ("terminals", "traits", "message"),
    [
        (ONE_TERMINAL, "is_source is_load", "both is_source and is_load"),
        (IN_OUT, "is_switch is_converter", "both is_converter and is_switch"),
        (ONE_TERMINAL, "is_source is_grid needs_starting", "both is_grid and needs_starting"),
        (ONE_TERMINAL, "is_source is_grid runs_on_fuel", "both is_grid and runs_on_fuel"),
        (ONE_TERMINAL, "is_source is_store needs_starting", "both needs_starting and is_store"),
        (ONE_TERMINAL, "is_grid", "must have is_source"),
        (ONE_TERMINAL, "needs_starting", "must have is_source"),
        (ONE_TERMINAL, "runs_on_fuel", "must have can_supply"),
        (ONE_TERMINAL, "is_store", "must be a source or in series"),
        (IN_OUT, "is_store", "must have is_converter"),
        (IN_OUT, "normally_open", "must have is_switch"),
        (IN_OUT, "is_source", "has is_source, so its terminals must be"),
        (ONE_TERMINAL, "is_switch", "has is_switch, so its terminals must be"),
        (IN_OUT, "is_transfer_switch", "has is_transfer_switch, so its terminals must be"),
    ],
)
def test_traits_that_contradict_each_other_are_refused(terminals, traits, message):
    flags = dict.fromkeys(traits.split(), True)
    with pytest.raises(ValueError, match=f"The kind 'new' .*{message}"):
        Kind("new", "New", terminals, ("symbol",), on_demand="{tag} fails on demand", **flags)


def test_only_a_kind_in_series_conducts_backwards_or_passes_a_fault():
    for setting in ({"reverse": Reverse.ALWAYS}, {"zone": Zone.PASSES}):
        with pytest.raises(ValueError, match="sets reverse or zone"):
            Kind("new", "New", ONE_TERMINAL, ("symbol",), is_source=True, **setting)


def test_a_source_that_must_be_started_needs_words_for_failing_to():
    with pytest.raises(ValueError, match="must have on_demand"):
        Kind("new", "New", ONE_TERMINAL, ("symbol",), is_source=True, needs_starting=True)
