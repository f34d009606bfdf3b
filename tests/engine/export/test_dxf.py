"""DXF files, read back by ezdxf."""

import io

import ezdxf

from cutline.engine.drawing.geometry import port_of
from support.designs import example
from support.exports import AWKWARD_TAGS, awkward_design, export


def test_dxf_has_blocks_in_their_places_on_layers_and_passes_an_audit():
    design = example("douala")
    document = ezdxf.read(io.StringIO(export(design, ".dxf").decode()))
    space, auditor = document.modelspace(), document.audit()
    assert (auditor.errors, auditor.fixes) == ([], [])
    inserts = {insert.get_attrib_text("TAG"): insert for insert in space.query("INSERT")}
    assert inserts.keys() == {c.id for c in design.components if c.kind != "bus"}
    assert len({insert.dxf.name for insert in inserts.values()}) < 15
    x, y = port_of(design.by_id["MainTie"], "in").cell
    assert inserts["MainTie"].matrix44().transform((0, 7.5)).isclose((2.5 * x, -2.5 * y))
    assert {"1", "2", "3"} == {text.dxf.text for text in space.query('TEXT[layer=="WEAK-POINTS"]')}
    assert len(space.query('LWPOLYLINE[layer=="WIRES"]')) == len(design.wires)


def test_dxf_keeps_text_as_text():
    space = ezdxf.read(io.StringIO(export(awkward_design(), ".dxf").decode())).modelspace()
    written = {text.dxf.text for text in space.query("TEXT")}
    assert written >= {"=1+2", AWKWARD_TAGS["IT"], "%%%%%%d ^ J \\U+005CU+0041"}
