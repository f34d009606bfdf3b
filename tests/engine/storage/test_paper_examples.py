"""The shipped examples that come from the companion papers, and the papers' conclusions."""

import pytest
from msgspec.structs import replace

from cutline.engine import analyse
from cutline.engine.drawing.edit.false_connections import find_false_connections
from cutline.engine.model.design import Settings
from support.designs import example


@pytest.mark.parametrize(
    ("minutes", "downtimes"),
    [(0, [40.5, 4.4, 0.3, 0.5]), (5, [40.5, 4.4, 0.4, 0.6]), (30, [40.5, 4.8, 1.0, 1.3])],
)
def test_the_substation_schemes(minutes, downtimes):
    points = analyse(replace(example("substations"), settings=Settings(60 * minutes))).points
    loads = ("SingleBus", "TransferBus", "DoubleBus4", "DoubleBus5")
    assert [60 * points[tag].downtime_h_per_year for tag in loads] == pytest.approx(
        downtimes, abs=0.06
    )


@pytest.mark.parametrize(
    "name", ["substations", "reserve-ups", "static-rotary", "rack-row", "cell-site"]
)
def test_a_paper_s_example_is_sound_and_says_what_is_assumed(name):
    design = example(name)
    assert not analyse(design).errors
    assert not find_false_connections(design)
    assert "assumed" in design.description
