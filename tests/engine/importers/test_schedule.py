"""Cells pasted from a spreadsheet."""

import pytest

from cutline.engine import CutlineError
from cutline.engine.importers import schedule
from cutline.engine.importers.schedule import COLUMNS
from support.designs import example

DOUALA = example("douala")


def paste(text, tags=("G1", "G2", "G3"), first="failure_rate", comma=False):
    cells = schedule.pasted_cells(DOUALA, text, tags, COLUMNS[COLUMNS.index(first) :])
    return schedule.apply_cells(DOUALA, cells, comma)


def test_a_block_goes_in_from_the_cursor():
    design = paste("0,2\t90 min\r\n38000 h\t4\r\n")
    g1, g2, g3 = (design.by_id[tag] for tag in ("G1", "G2", "G3"))
    assert (g1.failure_rate, g1.repair_h) == (0.2, 1.5)
    assert (g2.failure_rate, g2.mtbf_h, g2.repair_h) == (None, 38000, 4)
    assert g1.source.startswith("Changed by the engineer")
    assert g3 is DOUALA.by_id["G3"]


def test_headings_and_tags_say_where_cells_go():
    design = paste('Room\tTAG\tRating (kVA)\n"Yard\nnorth"\tG3\t1,6 MVA\n\t\t\nHall\tUPSA1\t\n')
    assert (design.by_id["G3"].room, design.by_id["G3"].rating_kva) == ("Yard\nnorth", 1600)
    assert (design.by_id["UPSA1"].room, design.by_id["UPSA1"].rating_kva) == ("Hall", None)


def test_rows_that_were_sorted_elsewhere_go_by_their_tags_and_rename_nothing():
    design = paste("G2\tGenerator\t0.5\nG1\tGenerator\t0.25\n", first="id")
    assert [design.by_id[tag].failure_rate for tag in ("G1", "G2")] == [0.25, 0.5]
    assert design.wires == DOUALA.wires


@pytest.mark.parametrize("comma", [False, True])
def test_the_whole_table_pasted_back_changes_nothing(comma):
    rows = [[schedule.cell_text(DOUALA, t, name, comma) for name in COLUMNS] for t in DOUALA.by_id]
    text = schedule.clipboard_text([[*map(schedule.column_heading, COLUMNS)], *rows])
    assert paste(text, comma=comma) == DOUALA


def test_text_is_not_copied_as_a_formula():
    text = schedule.clipboard_text([["=1+2"]])
    assert text == "'=1+2\n"
    assert paste(text, first="room").by_id["G1"].room == "=1+2"


@pytest.mark.parametrize(
    ("text", "first", "problem"),
    [
        ("0.1\nsoon\n", "failure_rate", '"G2": Failure rate: "soon" is not a number'),
        ("1,250\n", "rating_kva", "could be 1250 or 1.250"),
        ("400\n", "demand_kva", "does not apply"),
        ("1\n2\n3\n4\n", "repair_h", "4 rows, and 3 are left"),
        ("Tag\tRepair time, min\nG1\t90\n", "id", "no column"),
        ("Tag\tRoom\nG9\tYard\n", "id", 'no component "G9"'),
        ("Tag\tRoom\nG1\tYard\nG1\tHall\n", "id", "two rows"),
        ("TX1\tGenerator\t0.5\n", "id", 'no component "TX1"'),
        ("G1\t0.5\n", "id", "its kind is Generator"),
        ("\n", "id", "no cells"),
    ],
)
def test_a_bad_paste_is_refused_with_its_cause(text, first, problem):
    with pytest.raises(CutlineError, match=problem):
        paste(text, first=first)
