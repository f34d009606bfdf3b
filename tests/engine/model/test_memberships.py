"""Copies stay in the lists of their originals."""

from msgspec.structs import replace

from cutline.engine.model.design import CommonCause
from cutline.engine.model.edits import with_item
from cutline.engine.model.memberships import with_copies_listed
from support.designs import case


def test_a_copy_joins_the_counted_feeds_and_common_causes_of_its_original():
    design = with_item(case("faults/counted-feed"), CommonCause("Oil", ("T1", "T2"), beta=0.1))
    design = with_item(design, CommonCause("Fire", ("T2", "T3"), beta=0.1))
    design = with_copies_listed(
        with_item(design, replace(design.by_id["T1"], id="T4")), {"T1": "T4"}
    )
    assert design.by_id["LV"].of == ("T1", "T2", "T3", "T4")
    assert [cause.members for cause in design.common_causes] == [("T1", "T2", "T4"), ("T2", "T3")]
