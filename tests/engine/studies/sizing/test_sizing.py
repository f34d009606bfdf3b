"""Sizing, mission reliability, and the conclusions of the companion papers."""

import json
import math

import pytest
from msgspec.structs import replace

from cutline.engine import CutlineError, analyse
from cutline.engine.drawing.edit.false_connections import picture_findings
from cutline.engine.model.design import Bank, LoadLevel, Settings, Sizing, Spares, Technology
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.storage.design_file import design_bytes, parse_design
from cutline.engine.studies.mission.reliability import mission_of
from cutline.engine.studies.mission.wording import mission_section
from cutline.engine.studies.sizing import binomial
from cutline.engine.studies.sizing.assembly import sized_plant
from cutline.engine.studies.sizing.charts import sizing_charts
from cutline.engine.studies.sizing.wording import sizing_sections
from support.designs import design_of, example, pdf_pages, report

UNIT = "--rating 600 --mtbf 38000 --mttr 6"


def size(cli, call):
    status, out, err = cli("size", *call.split(), "--json")
    assert (status, err) == (0, "")
    return json.loads(out)


def test_the_nines_of_the_static_and_the_rotary_ups(cli):
    found = size(cli, f"redundancy --load 15MVA {UNIT} --rating 1670 --mtbf 292890 --mttr 8")
    static, rotary = ([*each["schemes"].values()] for each in found["technologies"])
    assert [each["units"] for each in static] == [25, 26, 27, 50, 52]
    assert [round(each["nines"], 2) for each in static] == [2.40, 5.09, 7.94, 4.81, 10.19]
    assert [round(each["nines"], 2) for each in rotary] == [3.61, 7.47, 11.47, 7.22, 14.95]


def test_the_capacity_outage_table(cli):
    found = size(
        cli, "capacity --units 10 --rating 0.8 --mtbf 1960032 --mttr 16 --curve 5.6:60% 6:0"
    )
    states = found["states"]
    printed = [8.16247e-5, 2.99841e-9, 6.52704e-14]
    assert [s["probability"] for s in states[1:4]] == pytest.approx(printed, rel=1e-5, abs=0)
    assert states[3]["loss"] == pytest.approx(3.9162e-14, rel=1e-4, abs=0)
    assert found["loss_of_load"] == pytest.approx(
        states[3]["loss"] + sum(s["probability"] for s in states[4:]), rel=1e-12, abs=0
    )


def test_a_load_curve_is_straight_between_its_points():
    bank = Bank(2, 100, 9, 1, (LoadLevel(150, 0.2), LoadLevel(50, 1)))
    assert binomial.loss_of_load(binomial.outage_table(bank)) == pytest.approx(0.18 * 0.6 + 0.01)


def test_the_spares(cli):
    found = size(cli, "spares --units 1000 --mtbf 0.0876/day --lead 1day --risk 10% --idle 200W")
    assert (found["spares"], found["idle_kw"]) == (95, 19)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (f"redundancy --load 0 {UNIT}", "more than 0"),
        (f"redundancy --load 900MVA {UNIT}", "over 1,000 units"),
        (f"redundancy --load 900 {UNIT} --rating 5", "once for each"),
        (f"redundancy --load 900 {UNIT} {UNIT} {UNIT}", "one or two"),
        (f"capacity --units 2.5 {UNIT}", "whole number"),
        (f"capacity --units 2 {UNIT} --curve 100:10% 200:50%", "a higher load"),
        (f"capacity --units 2 {UNIT} --curve 100:60", "between 0 and 1"),
        ("spares --units 5 --mtbf 0 --lead 1 --risk 0.1", "--mtbf: must lie"),
        ("spares --units 5 --mtbf 9 --lead 1 --risk 0", "--risk: must lie"),
    ],
)
def test_impossible_inputs(cli, call, words):
    status, _, err = cli("size", *call.split())
    assert status == 2
    assert words in err


@pytest.mark.parametrize(
    "studies",
    [
        Sizing(bank=Bank(1, 1, 1, 0), spares=Spares(1, 1e-3, 1e6, 1e-15, 0, 0)),
        Sizing(bank=Bank(1000, 1, 1, 1e6, (LoadLevel(0, 0),)), spares=Spares(9999, 1e15, 1e-6, 1)),
    ],
)
def test_extreme_studies_are_worded_drawn_and_saved(studies):
    assert all(section.rows for section in sizing_sections(studies))
    assert all(sizing_charts(studies, 500))
    design = replace(example("radial"), sizing=studies)
    assert parse_design(design_bytes(design)) == design


def test_a_placed_plant_has_the_availability_that_was_promised():
    unit = Technology("Sets", "generator", 600, 1000, 6)
    plant = [*binomial.arrangements(1500, unit)][1]
    (bank,) = sized_plant(unit, plant).components
    figures = {name: getattr(bank, name) for name in ("mtbf_h", "repair_h", "units", "needs")}
    design = design_of({"G": ("generator", figures), "Bus": "bus"}, "G-Bus")
    assert analyse(design).points["Bus"].exact.probability == pytest.approx(plant.unavailability)


def paths(first, **second):
    parts = {"U1": ("utility", first), "U2": (second.pop("kind", "utility"), second), "Bus": "bus"}
    return DesignSolver(design_of(parts, "U1-Bus U2-Bus"))


def test_mission_reliability_and_its_mean():
    rate = {"failure_rate": 0.025, "repair_h": 5}
    mission = mission_of(paths(rate, **rate), "Bus", 8760)
    assert round(mission.reliability, 5) == 0.99939
    assert mission.mttf_h == pytest.approx(1.5 * 8760 / 0.025, rel=1e-9)
    starting = mission_of(paths(rate, kind="generator", demand_failure=0.5, **rate), "Bus", 1)
    assert starting.mttf_h == pytest.approx(1.25 * 8760 / 0.025, rel=1e-9)
    endless = mission_of(paths(rate), "Bus", 1)
    assert (endless.reliability, endless.mttf_h) == (1, math.inf)
    assert "no mean time" in mission_section(endless).lead


def test_the_mean_time_of_a_large_bank():
    bank = {"failure_rate": 1, "repair_h": 1, "units": 60, "needs": 30}
    study = DesignSolver(design_of({"U": ("utility", bank), "Bus": "bus", "Dead": "bus"}, "U-Bus"))
    exact = 8760 * sum(1 / k for k in range(30, 61))
    assert mission_of(study, "Bus", 1).mttf_h == pytest.approx(exact, rel=1e-9)
    with pytest.raises(CutlineError, match="normally dead"):
        mission_of(study, "Dead", 1)


def test_the_mission_command(cli):
    cli("example", "rack-row", "-o", "row.cutline")
    found = json.loads(cli("mission", "row.cutline", "--time", "2years", "--json")[1])
    assert found["reliability"] == pytest.approx(math.exp(-2 * 8760 / found["mttf_h"]))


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
    assert not picture_findings(design)
    assert "assumed" in design.description


def test_a_study_is_a_chapter():
    text = " ".join(pdf_pages(report(example("static-rotary"), "Static")))
    assert "2N 50 99.9984% 4.81 18 99.9999940% 7.22" in text
