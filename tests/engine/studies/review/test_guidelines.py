"""Each guideline is result where it is broken, and its remedy mends it."""

import pytest

from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.layout.arrange import arrange_design
from cutline.engine.fault_tree.system_builder import build_power_system
from cutline.engine.model.validation import check_design
from cutline.engine.studies.review.guidelines import check_guidelines
from cutline.engine.studies.review.remedy_drawing import apply_remedy
from support.designs import design_of

GRID = ("utility", {"outages_per_year": 120, "repair_h": 2})
GENERATOR = ("generator", {"failure_rate": 0.12, "repair_h": 18, "autonomy_h": 96})
IT = ("load", {"critical": True})
BROKEN = {
    "single-cord": ({"U": GRID, "IT": IT}, "U-IT"),
    "one-ups": (
        {"U": GRID, "UPS": "ups", "Out": "bus", "A": "fuse", "B": "fuse", "IT": IT},
        "U-UPS.in UPS.out-Out Out-A.in Out-B.in A.out-IT.a B.out-IT.b",
    ),
    "no-common-cause": ({"U": GRID, "V": GRID, "IT": IT}, "U-IT.a V-IT.b"),
    "short-battery": (
        {"U": GRID, "Q": ("breaker", {"normally_open": True}), "Main": "bus", "L": "load"}
        | {"G": ("generator", {"autonomy_h": 96}), "UPS": ("ups", {"autonomy_h": 0.1})},
        "U-Main G-Q.in Q.out-Main Main-UPS.in UPS.out-L",
    ),
    "short-fuel": ({"G": ("generator", {"autonomy_h": 24, "standby": False}), "L": "load"}, "G-L"),
    "rests-on-standby": ({"G": ("generator", {"autonomy_h": 96}), "L": "load"}, "G-L"),
    "standby-figures": (
        {"U": GRID, "G": GENERATOR, "S": "transfer_switch", "L": "load"},
        "U-S.a G-S.b S.out-L",
    ),
    "unlike-voltages": (
        {"U": ("utility", {"voltage_v": 11000}), "Q": "fuse", "L": ("load", {"voltage_v": 400})},
        "U-Q.in Q.out-L",
    ),
}


@pytest.mark.parametrize("code", BROKEN)
def test_a_broken_guideline_is_found_and_its_fix_mends_it(code):
    design = arrange_design(design_of(*BROKEN[code]))
    (guideline,) = check_guidelines(build_power_system(design))
    assert guideline.finding.code == code
    assert bool(guideline.remedy) == (code not in ("single-cord", "one-ups", "unlike-voltages"))
    if guideline.remedy:
        mended = apply_remedy(SpatialIndex(), design, guideline.remedy)
        check_design(mended)
        assert check_guidelines(build_power_system(mended)) == []


def test_a_transformer_parts_voltages_and_415_v_is_400():
    components = {"U": ("utility", {"voltage_v": 11000}), "L": ("load", {"voltage_v": 400})}
    components |= {"T": ("transformer", {"voltage_v": 11000, "output_voltage_v": 415})}
    assert check_guidelines(build_power_system(design_of(components, "U-T.in T.out-L"))) == []


def test_a_manual_bypass_is_no_reason_for_a_longer_battery():
    components = {
        "U": "utility",
        "G": ("generator", {"autonomy_h": 96}),
        "Main": "bus",
        "Out": "bus",
    }
    components |= {"UPS": ("ups", {"autonomy_h": 0.1}), "By": ("breaker", {"normally_open": True})}
    wires = "U-Main G-Main Main-UPS.in UPS.out-Out Main-By.in By.out-Out Out-L"
    assert (
        check_guidelines(
            build_power_system(design_of(components | {"L": ("load", {"voltage_v": 230})}, wires))
        )
        == []
    )
