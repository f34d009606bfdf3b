"""The notes about maintenance that needs a planned shutdown."""

from cutline.engine.model.findings import MOST_OF_A_CODE, Severity
from support.designs import design_of
from support.findings import findings_of, only_finding

CODE = "planned-shutdown"
GRID = ("utility", {"failure_rate": 1, "repair_h": 1})
JOB = {"maintenance_per_year": 0.5, "maintenance_h": 6}


def test_a_job_gets_one_note_for_all_the_points_that_it_stops():
    components = {"Grid": GRID, "T": ("transformer", JOB), "Main": "bus", "Pump": "load"}
    components["IT"] = ("load", {"critical": True})
    design = design_of(components, "Grid-T.in T.out-Main Main-Pump Main-IT", version=2)
    note = only_finding(design, CODE)
    assert (note.severity, note.components) == (Severity.NOTE, ("T", "IT", "Pump", "Main"))
    assert note.message.endswith("of IT, Pump and Main: 0.5 × 6 h = 3 h a year.")


def test_a_job_on_one_of_two_feeds_gets_none():
    components = {
        "Grid": GRID,
        "T1": ("transformer", JOB),
        "T2": ("transformer", JOB),
        "Main": "bus",
    }
    design = design_of(components, "Grid-T1.in Grid-T2.in T1.out-Main T2.out-Main", version=2)
    assert findings_of(design, CODE) == []


def test_a_long_list_of_jobs_is_summed_up():
    loads = {f"L{n}": ("load", JOB) for n in range(MOST_OF_A_CODE + 2)}
    wires = " ".join(f"Grid-{tag}" for tag in loads)
    *notes, rest = findings_of(design_of({"Grid": GRID, **loads}, wires, version=2), CODE)
    assert notes[0].message == "L0 is shut down for its own maintenance: 0.5 × 6 h = 3 h a year."
    assert [note.components[0] for note in notes] + list(rest.components) == list(loads)
