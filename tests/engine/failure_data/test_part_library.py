"""Parts lists, the user's own parts, and the grids of countries."""

from dataclasses import replace as changed

import pytest
from msgspec.structs import replace

from cutline import resources
from cutline.engine import CutlineError, analyse
from cutline.engine.failure_data.field_entry import with_entries
from cutline.engine.failure_data.grid_surveys import on_grid, surveys
from cutline.engine.failure_data.outage_record import OutageRecord
from cutline.engine.failure_data.palette_items import PALETTE_BY_NAME
from cutline.engine.failure_data.part_library import Library, Part, parts
from cutline.engine.importers.parts_list import read_parts
from cutline.engine.importers.questions import AmbiguousError
from cutline.engine.importers.user_parts import change_library, load_library, part_of
from cutline.engine.model.design import Component, Grid
from cutline.engine.model.edits import with_components
from cutline.engine.storage.design_file import design_bytes, parse_design
from support.designs import example, pdf_pages, report, workbook


def read(text, **answers):
    return read_parts(text.encode(), {key.replace("_", " "): a for key, a in answers.items()})


def test_the_shipped_list_reads_as_it_ships():
    found = read_parts(resources.PARTS.read_bytes(), {})
    assert found.parts == tuple(changed(part, duty="") for part in parts().values())


@pytest.mark.parametrize(
    "text",
    [
        "kind,name,failure_rate,repair_h\ngenerator,Set,0.438,1.5",
        "Liste\n\nDÉSIGNATION;Type;Taux de défaillance (par an);Temps de réparation (min)\n"
        "Set;Groupe électrogène;0,438;90",
        "Part,Kind,MTBF,MTTR\nSet,Genset,20000,1:30",
        'Equipment,Category,MTBF (h),Repair time [days]\nSet,generator,"20,000",0.0625',
        "Name;Kind;MTBF (1000 h);MTTR (h)\nSet;generator;20;1,5",
        "Name;Kind;MTBF (heures);MTTR\nSet;generator;20\u202f000;1h30",
        "Name,Kind,λ (failures/10⁶ h),r (h)\nSet,generator,50,1.5",
        "Name,Kind,Failure rate per million hours,MTTR\nSet,generator,50,90 min",
        "Name,Kind,Failure rate,MTTR,Rate is for\n,,1/h,min,-\nSet,generator,5e-5,90,",
        "Name;Kind;Failure rate;MTTR\nSet;generator;0.438;1,5\0\0",
        "Name,Kind,λ (10-6 h-1),MTTR (m)\nSet,generator,50,90",
        "Name,Kind,λ (×10⁻³ /an),MTTR (hh:mm),Demand factor\nSet,generator,438,1:30,0.8",
        "Name,Kind,Failures per quarter,MTTR,Frequency (Hz)\nSet,generator,0.1095,1.5,50",
        "Nom;Type;MTBF (milliers d'heures);MTTR;Taux de disponibilité\nSet;generator;20;1,5;99",
        "Name,Kind,Failure rate (FIT),MTTR\nSet,generator,5e4,1.5",
        "Name,Kind,Failure rate (1/h),MTTR\nSet,generator,5 x 10^-5,1.5",
        "Name,Kind,Annual failure rate (%),MTTR,Price\nSet,generator,43.8,1.5,9",
        "Name,Kind,Failure rate,MTBF,MTTR\nGenerators\nSet,generator,-,20000,1.5",
    ],
)
def test_one_part_written_in_many_ways(text):
    found = read(text)
    assert [(p.kind, p.name, *p.figures) for p in found.parts] == [
        ("generator", "Set", 0.438, 1.5, None, None)
    ]
    assert not found.left_out


def test_lengths_and_percentages():
    (cable,) = read("Name,Type,Failure rate (per 100 km per year),MTTR\nW,cable,2,5").parts
    assert cable.figures == (2, 5, 100_000, None)
    rows = [("Name", "MTBF (years)", "MTTR", "Fails to start (%)"), ("G", 4, 2, 0.5)]
    assert read_parts(workbook(Parts=rows), {}).parts[0].figures == (0.25, 2, None, 0.005)
    rows[1] = "G", 4, 2, 0.005
    shown_as_percent = workbook(formats={"D2": "0.0%"}, Parts=rows)
    assert read_parts(shown_as_percent, {}).parts[0].demand_failure == 0.005


def test_bad_rows_are_listed():
    found = read(
        "Name,Rate,MTBF,MTTR\nA,1,,2\nB,-1,,2\nC,1,,\nD,1,20,2\nA,3,,2\nE,soon,,2\nF,1,8760,2\n"
    )
    assert [part.name for part in found.parts] == ["A", "F"]
    reasons = ("negative", "no repair time", "disagree", "Row 2 has this name", "not a number")
    assert all(why in row.reason for why, row in zip(reasons, found.left_out, strict=True))


@pytest.mark.parametrize(
    ("text", "key", "answer", "rate"),
    [
        ("Name;Rate;MTTR\nA;1,956;2", "decimal", "comma", 1.956),
        ("Name;Rate;MTTR\nA;1.956;2,5", "decimal", "point", 1.956),
        ("Name,MTBF,MTTR\nA,4,2", "unit_mtbf", "years", 0.25),
        ("Name,Rate,MTTR\nA,1e-6,2", "unit_rate", "/h", 0.00876),
        ("Name,Rate (x 10^-3),MTTR\nA,4,2", "unit_rate", "/1000 years", 0.004),
        ("Name,Rate (per 106 hours),MTTR\nA,4,2", "unit_rate", "/1e6 h", 0.03504),
        ("Name,Rate,Unit,MTTR\nA,4,per month,2", "unit_rate", "per month", 48),
        ("Rates per million hours\nName,Rate,MTTR (h)\nA,4,2", "unit_rate", "/1e6 h", 0.03504),
        ("Name,Rate,Fixing\nA,4,2", "column_repair", "fixing", 4),
    ],
)
def test_what_is_ambiguous_is_asked(text, key, answer, rate):
    with pytest.raises(AmbiguousError) as asked:
        read(text)
    assert key.replace("_", " ") in {asked_for for asked_for, _ in asked.value.choices}
    assert read(text, **{key: answer}).parts[0].failure_rate == rate


def test_letters_of_an_unknown_code_page_are_asked_about():
    content = "Name,Rate,MTTR\nمولد ديزل,1,2".encode("cp1256")
    with pytest.raises(AmbiguousError):
        read_parts(content, {})
    assert read_parts(content, {"encoding": "cp1256"}).parts[0].name == "مولد ديزل"


def test_the_command(cli, tmp_path):
    (tmp_path / "list.csv").write_text("Name,MTBF,MTTR\nSet,14000,8\nBad,x,8\n")
    status, out, err = cli("parts", "list.csv")
    assert (status, out.splitlines()[1].split()[:4]) == (1, ["Any", "Set", "0.625714", "8"])
    assert "Row 3" in err


def test_own_parts_are_kept_whole_and_update_a_design(tmp_path):
    path, design = tmp_path / "new" / "mine.csv", example("radial")
    odd = [
        Part("", name, 1.956, 1.125, None, None, '=1+2, "Ọ̀yọ́"')
        for name in ("=Total", "Total", "name", "007")
    ]
    better = changed(parts()[design.by_id["UPS"].part], failure_rate=0.1, source="Our records")
    change_library(path, odd)
    library = change_library(path, [better])
    assert [*load_library(path).own.values()] == [*odd, better]
    (update,) = library.updates(design)
    assert update.changes.startswith("Failure rate 0.2305 → 0.1; Source Hitec")
    typed = with_entries(design.by_id["UPS"], {"repair_h": 3})
    assert library.updates(with_components(design, [typed])) == Library().updates(design) == []
    assert library.search("ups", "OUR rec") == [better]
    assert not change_library(path, removed=[*odd, better]).own
    assert not load_library(path).own


def test_a_spoilt_file_of_own_parts_is_never_written_over(tmp_path):
    (path := tmp_path / "mine.csv").write_text(text := "name,failure_rate,repair_h\nA,1,2\nB,x,2")
    with pytest.raises(CutlineError, match="Row 3"):
        change_library(path)
    assert path.read_text() == text


def test_a_part_is_made_of_a_component():
    cable = Component("W", "cable", mtbf_h=8760, repair_h=2, per_length_m=100, length_m=50)
    assert part_of(cable, "Mine", "").figures == (1, 2, 100, None)


def test_opening_a_library_breaker_takes_the_figures_of_an_open_one():
    (closed,) = PALETTE_BY_NAME["LV draw-out breaker"].piece.components
    opened = with_entries(closed, {"normally_open": True})
    assert (opened.failure_rate, opened.repair_h) == (0.00553, 2)
    assert with_entries(opened, {"normally_open": None}) == closed


def test_a_country_replaces_the_north_american_figure_and_its_finding():
    def codes(design):
        return [finding.code for finding in analyse(design).findings]

    design = example("radial")
    assert "north-american-grid" in codes(design)
    assert "north-american-grid" in codes(PALETTE_BY_NAME["Utility"].piece)
    local = on_grid(design, Grid("Cameroon"))
    utility = local.by_id["Utility"]
    assert (utility.outages_per_year, utility.repair_h, utility.failure_rate) == (124.2, 3.5, None)
    assert "understates" in utility.source
    assert "north-american-grid" not in codes(local)
    assert on_grid(local, Grid("Egypt", 2)).by_id["Utility"].repair_h == 2
    with pytest.raises(CutlineError, match="no outage time"):
        surveys()["Egypt"].fitted_to(utility)
    assert len(surveys()) == 53


def test_the_example_of_nigeria_says_what_it_shows():
    before, after = (analyse(example(n)).points["MainA"] for n in ("ibadan", "ibadan-nigeria"))
    assert [round(1 / p.interruptions_per_year, 1) for p in (before, after)] == [55.5, 2.5]
    assert [round(60 * p.downtime_h_per_year) for p in (before, after)] == [5, 56]


def test_a_log_is_saved_with_the_design_and_reported():
    design, record = example("radial"), OutageRecord((600, 1800, 1800.5, 36_000), 100)
    design = with_components(design, [record.fitted_to(design.by_id["Utility"], "log.csv")])
    design = replace(design, grid=Grid("Egypt", 2))
    assert parse_design(design_bytes(design)) == design
    text = " ".join(pdf_pages(report(design, "Main")))
    assert "Outage log of Utility 4 outages in 100 days: 14.6 a year" in text
    assert "The battery of UPS 20 min 3 75.0% 88.7%" in text
