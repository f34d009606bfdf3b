"""The report's drawing sheets."""

import re

import pytest

from cutline.engine.drawing.edit.placing import drop_fragment
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.failure_data.palette_items import PALETTE
from cutline.engine.model.design import Design
from cutline.engine.model.report_chapters import default_chapters
from support.designs import example, parsed, pdf_pages, report
from support.large_designs import network_of
from support.printed import assert_is_well_printed


def test_every_symbol_is_printed_and_in_the_legend():
    design = Design()
    for number, item in enumerate(item for items in PALETTE.values() for item in items):
        design = drop_fragment(
            SpatialIndex(), design, item.piece, (30 * (number % 3), 14 * (number // 3))
        ).design
    sheet = pdf_pages(report(design))[2]
    assert all(tag in sheet for tag in design.by_id)
    assert all(name in sheet for name in ("Static transfer switch", "Rotary UPS", "Normally open"))


@pytest.mark.parametrize(
    ("design", "sheet"),
    [(example("douala"), "A4"), (parsed(network_of(60, [(n, n + 1) for n in range(59)])), "auto")],
    ids=["Douala on A4", "a long line"],
)
def test_a_drawing_too_large_for_one_sheet_continues_on_others(design, sheet):
    content = report(design, sheet=sheet, without=tuple(default_chapters())[1:])
    sheets = [page for page in pdf_pages(content) if "Key plan" in page]
    assert len(sheets) > 1
    assert set(" ".join(sheets).split()) >= design.by_id.keys()
    leads_to = {
        n: {*map(int, re.findall(r"sheet (\d+)", page))} for n, page in enumerate(sheets, 1)
    }
    assert all(others and all(n in leads_to[o] for o in others) for n, others in leads_to.items())
    assert_is_well_printed(content)
