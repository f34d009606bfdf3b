"""A new kind of source needs only its row in the table of kinds, and its symbol."""

import json
from dataclasses import replace

import pytest

from cutline.engine import analyse, load_design
from cutline.engine.model.kinds import KINDS, Kind
from cutline.symbols.equipment import SYMBOLS
from support.designs import pdf_pages
from support.large_designs import file_of

FUEL_CELL = Kind(
    "fuel_cell",
    "Fuel cell",
    terminals=("",),
    symbols=("fuel_cell",),
    main_fields=("failure_rate", "repair_h", "autonomy_h", "demand_failure", "operate_s"),
    is_source=True,
    needs_starting=True,
    runs_on_fuel=True,
    is_unit=True,
    operate_s=30,
    on_demand="{tag} fails to start",
)
TURBINE = Kind("turbine", "Water turbine", terminals=("",), symbols=("turbine",), is_source=True)


@pytest.fixture(autouse=True)
def new_kinds(monkeypatch):
    for kind in (FUEL_CELL, TURBINE):
        monkeypatch.setitem(KINDS, kind.name, kind)
        symbol = replace(SYMBOLS["generator"], name=kind.english_label)
        monkeypatch.setitem(SYMBOLS, kind.name, symbol)


def write_site(folder, *sources, **more):
    """Write a site in which these sources feed one busbar and its critical load."""
    components = [
        *sources,
        {"id": "Main", "kind": "bus"},
        {"id": "Radio", "kind": "load", "critical": True, "demand_kva": 8},
    ]
    wires = [*([source["id"], "Main"] for source in sources), ["Main", "Radio"]]
    path = folder / "site.cutline"
    path.write_text(json.dumps(file_of(components, wires) | more), encoding="utf-8")
    return str(path)


GRID = {"id": "Grid", "kind": "utility", "failure_rate": 10, "repair_h": 2}
CELL = {"id": "FC1", "kind": "fuel_cell", "demand_failure": 0.02, "repair_h": 6}
HYDRO = {"id": "Hydro", "kind": "turbine", "failure_rate": 2, "repair_h": 10}
GRID_OUTAGES = 10 * 8760 / (8760 + 10 * 2)
START_FAILURE = 0.02 * (1 + GRID_OUTAGES * 6 / 8760)


def test_a_source_with_no_other_trait_supplies_a_load_until_it_fails(tmp_path):
    analysis = analyse(load_design(write_site(tmp_path, HYDRO)))
    radio = analysis.points["Radio"]
    assert radio.interruptions_per_year == pytest.approx(2 * 8760 / (8760 + 2 * 10))
    assert (radio.duration_h, radio.single_points_of_failure) == (pytest.approx(10), ("Hydro",))
    assert {finding.code for finding in analysis.findings} == {"no-figures"}


def test_a_standby_source_carries_the_load_unless_it_fails_to_start(tmp_path):
    radio = analyse(load_design(write_site(tmp_path, GRID, CELL))).points["Radio"]
    assert radio.interruptions_per_year == pytest.approx(GRID_OUTAGES * START_FAILURE)
    assert radio.duration_h == pytest.approx(1 / (1 / 2 + 1 / 6))


def test_the_simulation_starts_it(cli, tmp_path):
    site = write_site(tmp_path, GRID, CELL)
    radio = json.loads(cli("simulate", site, "--years", "900", "--json")[1])["points"]["Radio"]
    low, high = radio["interruptions_per_year_interval"]
    assert 0 < low < GRID_OUTAGES * START_FAILURE < high < 0.3


def test_the_review_tests_it_rates_it_and_advises_on_it(cli, tmp_path):
    site = write_site(tmp_path, GRID, CELL | {"autonomy_h": 4, "rating_kva": 10})
    review = json.loads(cli("review", site, "--json")[1])
    assert (review["tier"]["reached"], review["tier"]["blockers"]) == (1, ["FC1"])
    assert ("more-fuel", ["FC1"]) in [(a["code"], a["components"]) for a in review["advice"]]
    site = write_site(tmp_path, GRID, CELL | {"rating_kva": 5})
    (overload,) = json.loads(cli("review", site, "--json")[1])["overloads"]
    assert (overload["components"], overload["utilities_off"]) == (["FC1"], True)


@pytest.mark.parametrize("symbols", ["iec", "ansi"])
def test_the_report_draws_and_lists_both(cli, tmp_path, symbols):
    site = write_site(tmp_path, GRID, CELL, HYDRO, symbols=symbols)
    assert cli("report", site, "-o", "site.pdf")[0] == 0
    pages = pdf_pages((tmp_path / "site.pdf").read_bytes())
    drawing = next(page for page in pages if "Sheet" in page)
    assert all(text in drawing for text in ("FC1", "Fuel cell", "Hydro", "Water turbine"))
    assert "FC1 fails to start" in " ".join(pages)


@pytest.mark.parametrize("extension", [".xlsx", ".csv", ".dxf", ".svg", ".xml"])
def test_every_export_takes_them(cli, tmp_path, extension):
    site = write_site(tmp_path, GRID, CELL, HYDRO)
    assert cli("export", site, "-o", f"site{extension}") == (0, "", "")
    assert (tmp_path / f"site{extension}").stat().st_size > 100
