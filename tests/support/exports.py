"""Helpers for the tests of exports."""

import json

from msgspec.structs import replace

from cutline.engine.export.formats import export_design
from cutline.engine.model.design import Note
from cutline.engine.model.edits import rename_tags
from cutline.engine.solver.design_solver import DesignSolver
from cutline.engine.solver.leading_points import leading_points
from support.designs import CASES, example

AWKWARD_TAGS = {
    "Main": "=1+2",
    "IT": "<b>Ẹ̀kọ́ & ɓ</b>",
    "G1": "%%d ^J \\U+0041",
    "UPS": '@é,"x"\x07',
}


def export(design, extension, point=None):
    """Return the content of an export that explains a point; by default, the leading one."""
    point = point or leading_points(design)[0]
    return export_design(extension, design, DesignSolver(design), point, None)


def awkward_design():
    """Return a design whose text other programs could take for formulas, markup or codes."""
    design = rename_tags(example("radial"), AWKWARD_TAGS)
    return replace(design, title="=A1 <i>", notes=(Note("a < b\n&amp;", (30, 5)),))


def every_rule_site():
    """Return, as plain JSON, a hospital that uses all the rules of a real site at once."""
    design = json.loads((CASES / "site" / "hospital.cutline").read_bytes())
    design["settings"] = {"call_out_h": 6, "diversity": 0.9}
    parts = {part["id"]: part for part in design["components"]}
    parts["G2"]["repair_h"] = 30
    parts["G1"]["autonomy_h"] = 24
    parts["UPS"] |= {"units": 2, "needs": 2}
    del parts["Chiller2"]["tolerance_s"]
    design["settings"]["tolerance_s"] = 900
    for tag in ("Main", "GenBus", "Offices"):
        parts[tag]["tolerance_s"] = 60
    # Any two of three unequal transformers carry the chillers, except the two small ones.
    design["wires"] = [wire for wire in design["wires"] if not wire[1].startswith("Chiller")]
    for number, kva in enumerate((60, 80, 130), 1):
        tag = f"T{number}"
        data = {"failure_rate": 0.05, "repair_h": 100 * number, "fault_share": 0}
        design["components"].append({"id": tag, "kind": "transformer", "rating_kva": kva, **data})
        design["wires"] += [["Main", f"{tag}.in"], [f"{tag}.out", "Plant"]]
    design["components"] += [
        {"id": "Plant", "kind": "bus", "maintenance_per_year": 0.5, "maintenance_h": 4},
        {"id": "Unfed", "kind": "ups", "autonomy_h": 0.25},
        {"id": "Stranded", "kind": "load"},
    ]
    design["wires"] += [["Plant", "Chiller1.a"], ["Plant", "Chiller2.a"]]
    design["wires"].append(["Unfed.out", "Stranded.a"])
    design["common_causes"] += [
        {"id": "Fuel", "members": ["G1", "G2"], "beta": 0.1},
        {"id": "Storm", "members": ["Grid1", "Grid2"], "failure_rate": 0.2, "repair_h": 48},
        {"id": "Fire", "members": ["T1", "T2"], "failure_rate": 0.001, "repair_h": 500},
    ]
    return design
