"""Copying side A of a design as side B."""

import pytest
from msgspec.structs import replace

from cutline.engine import analyse
from cutline.engine.drawing.edit.fragments import (
    copy_as_side_b,
    extract_fragment,
    merge_fragment,
    name_on_side_b,
)
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.layout.arrange import arrange_design
from support.designs import case
from support.drawings import assert_is_tidy


def test_side_b_is_a_mirror_image_that_shares_nothing():
    design = arrange_design(case("two-n"))
    design = replace(design, components=tuple(replace(c, room="Room A") for c in design.components))
    fragment = copy_as_side_b(SpatialIndex(design), extract_fragment(design, design.by_id))
    both = merge_fragment(design, fragment)
    assert_is_tidy(both)
    assert design.tags.isdisjoint(fragment.tags)
    assert {c.room for c in fragment.components} == {"Room B"}
    assert all(set(cause.members) <= fragment.by_id.keys() for cause in fragment.common_causes)
    pairs = list(zip(design.components, fragment.components, strict=True))
    assert len({(a.at[0] + b.at[0], a.at[1] - b.at[1]) for a, b in pairs}) == 1
    alone, together = analyse(design).points, analyse(both).points
    for a, b in pairs:
        if a.id in alone:
            hours = pytest.approx(alone[a.id].downtime_h_per_year)
            assert [together[c.id].downtime_h_per_year for c in (a, b)] == [hours, hours]


def test_tags_on_side_b():
    names = ("MainA", "UPSA1", "Main-A", "Side A, north", "ATS1", "Q1", "UPS room")
    assert [name_on_side_b(name) for name in names] == [
        *("MainB", "UPSB1", "Main-B", "Side B, north", "ATS1B", "Q1B", "UPS room B")
    ]
