"""Workbooks, recalculated by LibreOffice."""

import io
import os
import shutil
import subprocess

import openpyxl
import pytest

from cutline.engine import analyse
from cutline.engine.studies.review.remedies import SetFields
from support.designs import ANSWERED, case, example, parsed
from support.exports import awkward_design, export
from support.random_designs import random_design


def recalculate_totals(folder, books):
    """Return the rows of totals of each workbook, as LibreOffice calculates them."""
    if not shutil.which("soffice"):
        assert not os.environ.get("CI"), "CI must install LibreOffice."
        pytest.skip("LibreOffice is not installed")
    for name, content in books.items():
        (folder / f"{name}.xlsx").write_bytes(content)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True)
    recalculated = (
        openpyxl.load_workbook(folder / "out" / f"{n}.xlsx", data_only=True, read_only=True)
        for n in books
    )
    return {n: list(book["Totals"].values)[2:] for n, book in zip(books, recalculated, strict=True)}


@pytest.mark.slow
def test_libreoffice_recalculates_the_program_s_results(tmp_path):
    designs = {name: case(name) for name in ANSWERED} | {
        "example": example("douala"),
        "awkward": awkward_design(),
    }
    designs |= {f"random{seed}": parsed(random_design(seed)) for seed in range(25)}
    totals = recalculate_totals(
        tmp_path, {name: export(design, ".xlsx") for name, design in designs.items()}
    )
    assert sum(map(len, totals.values())) > len(designs)
    for name, rows in totals.items():
        points = analyse(designs[name]).points
        for tag, interruptions, _, downtime, availability, _, _, check, in_formulas in rows:
            assert (interruptions, downtime) == pytest.approx(points[tag].figures, rel=1e-9), name
            assert (availability, check) == (pytest.approx(points[tag].availability), "agrees")
            assert in_formulas > 0.999 or name.startswith("random"), name


@pytest.mark.slow
def test_a_changed_input_reaches_the_totals(tmp_path):
    design = case("weak-grid")
    book = openpyxl.load_workbook(io.BytesIO(export(design, ".xlsx")))
    for row in book["Inputs"].iter_rows(min_row=3):
        if row[0].value == "Grid":
            row[4].value = 200
        if row[0].value == "G1":
            row[2].value = 0.05
    stream = io.BytesIO()
    book.save(stream)
    changed = SetFields(("G1",), {"failure_rate": 0.05}).apply(
        SetFields(("Grid",), {"outages_per_year": 200}).apply(design)
    )
    tag, interruptions, _, downtime, *_, check, _ = recalculate_totals(
        tmp_path, {"a": stream.getvalue()}
    )["a"][0]
    assert (interruptions, downtime) == pytest.approx(
        analyse(changed).points[tag].figures, rel=1e-4
    )
    assert check == "differs"
