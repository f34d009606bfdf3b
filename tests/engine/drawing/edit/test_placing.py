"""Dropping, growing, mending and copying a drawing."""

import random

import pytest
from msgspec.structs import replace

from cutline.engine import analyse
from cutline.engine.drawing.edit import transforms
from cutline.engine.drawing.edit.assemblies import ASSEMBLIES
from cutline.engine.drawing.edit.auto_place import appended, duplicated
from cutline.engine.drawing.edit.detours import reroute_blocked_wires
from cutline.engine.drawing.edit.false_connections import picture_findings
from cutline.engine.drawing.edit.fragments import merged, on_side_b, piece_of, side_b
from cutline.engine.drawing.edit.placing import carried, dropped
from cutline.engine.drawing.edit.spatial_index import SpatialIndex
from cutline.engine.drawing.edit.wiring import deleted, removed, reshaped
from cutline.engine.drawing.geometry import from_to
from cutline.engine.drawing.layout.arrange import arranged, rearranged
from cutline.engine.drawing.routing import route_of
from cutline.engine.failure_data.palette_items import PALETTE_BY_NAME
from cutline.engine.model.design import Component, Design, End, Wire
from cutline.engine.model.differences import difference, same_meaning
from cutline.engine.model.edits import with_wire, with_wires
from cutline.engine.model.validation import check_design
from support.designs import ANSWERED, case, design_of, example, joins, parsed
from support.large_designs import cross_wired_hall, hall

BAR = {"Bar": ("bus", {"at": [0, 0], "span": 20})}
ASSEMBLY = {assembly.name: assembly for assembly in ASSEMBLIES}


def drop(design, name, cell):
    return dropped(SpatialIndex(), design, PALETTE_BY_NAME[name].piece, cell).design


def grown(design, host, *names):
    tags = [host]
    for name in names:
        design, piece = appended(SpatialIndex(), design, PALETTE_BY_NAME[name].piece, tags)
        tags = piece.by_id
    return design


def assert_is_tidy(design):
    check_design(design)
    assert picture_findings(design) == []
    assert not SpatialIndex(design).collides(design.components)


@pytest.mark.parametrize(
    ("name", "cell", "wire", "at"),
    [
        ("LV breaker", (5, 0), "Bar-Q1.in", (5, 4)),
        ("LV breaker", (5, -1), "Q1.out-Bar", (5, -5)),
        ("LV breaker", (5, 3), "Bar-Q1.in", (5, 3)),
        ("Generator", (5, 1), "G1-Bar", (5, -5)),
        ("IT load", (5, 0), "Bar-IT1.a", (6, 5)),
        ("Load", (26, 0), "Bar-Load1.a", (26, 4)),
    ],
)
def test_a_symbol_dropped_on_a_bar_is_wired_once_and_square(name, cell, wire, at):
    design = drop(design_of(BAR), name, cell)
    assert (joins(design), design.components[-1].at) == ({wire}, at)
    assert len(route_of(design, design.wires[0])) == 2


@pytest.mark.parametrize("cell", [(0, 2), (1, 2), (0, 4), (1, 5), (0, 7)])
def test_a_symbol_dropped_on_or_just_short_of_a_terminal_is_wired_in_line(cell):
    design = drop(design_of({"G": ("generator", {"at": [0, 0]})}), "Fuse", cell)
    assert (joins(design), design.by_id["F1"].at[0]) == ({"G-F1.in"}, 0)


def test_a_symbol_dropped_far_from_everything_stays_free():
    assert drop(design_of(BAR), "Fuse", (5, 9)).wires == ()


def test_a_switch_dropped_between_two_bars_ties_them():
    design = drop(design_of(BAR | {"Far": ("bus", {"at": [50, 0]})}), "LV breaker", (30, 1))
    assert joins(design) == {"Q1.in-Bar", "Q1.out-Far"}
    assert_is_tidy(design)


@pytest.mark.parametrize(
    "design", [example("radial"), arranged(case("two-n"))], ids=["drawn", "arranged"]
)
def test_a_fuse_goes_into_any_wire_and_deleting_it_heals_that(design):
    for wire in design.wires:
        start, end = route_of(design, wire)[:2]
        after = drop(design, "Fuse", ((start[0] + end[0]) // 2, (start[1] + end[1] + 1) // 2))
        assert {
            w.other(e) for e in (End("F1", "in"), End("F1", "out")) for w in after.wires_at(e)
        } == {*wire.ends}
        assert_is_tidy(after)
        healed = deleted(after, ["F1"])
        assert {frozenset(w.ends) for w in healed.wires} == {
            frozenset(w.ends) for w in design.wires
        }


@pytest.mark.parametrize(
    "tags",
    [["MainTie"], ["QG1"], ["QMechOutA", "MechCableA", "QMechInA"], ["QInA1", "UPSA1", "QOutA1"]],
)
def test_deleting_a_tie_or_a_whole_feeder_does_not_short_its_bars(tags):
    design = example("douala")
    assert joins(deleted(design, tags)) < joins(design)


def test_a_branch_from_a_wire_behaves_as_it_is_drawn():
    placed = BAR | {"W": ("cable", {"at": [5, 12]}), "Q": ("breaker", {"at": [5, 18]})}
    placed |= {"Low": ("bus", {"at": [0, 24]}), "L": ("load", {"at": [15, 12]})}
    design = design_of(placed, "Bar-W.in W.out-Q.in Q.out-Low")
    design = with_wire(design, Wire(End("L", "a"), End("W", "in"), ((15, 7), (5, 7))))
    assert joins(deleted(design, ["W", "Q"])) == {"Bar-L.a"}
    assert joins(removed(design, ["W"])) == {"Bar-L.a", "Q.out-Low"}
    assert joins(drop(design, "Fuse", (5, 8))) >= {"Bar-F1.in", "L.a-F1.in", "F1.out-W.in"}
    assert joins(drop(design, "Fuse", (5, 5))) >= {"Bar-F1.in", "L.a-W.in", "F1.out-W.in"}
    assert_is_tidy(drop(design, "Fuse", (5, 8)))


def test_a_wire_goes_round_symbols_and_is_reported_if_it_is_forced_over_them():
    placed = {
        "G": ("generator", {"at": [0, 0]}),
        "Q": ("breaker", {"at": [0, 10]}),
        "F": ("fuse", {"at": [10, 14]}),
        "L": ("load", {"at": [0, 24]}),
    }
    before = design_of(placed)
    through = with_wire(before, Wire(End("G"), End("L", "a")))
    (finding,) = picture_findings(through)
    assert (finding.code, finding.components) == ("looks-connected", ("G", "L", "Q"))
    assert_is_tidy(reroute_blocked_wires(SpatialIndex(), before, through))
    over = Wire(End("G"), End("L", "a"), ((0, 4), (14, 4), (14, 16), (0, 16)))
    assert "runs over a terminal of F" in picture_findings(with_wire(before, over))[0].message


def test_a_symbol_moved_onto_a_wire_pushes_it_aside():
    design = example("douala")
    after = carried(
        SpatialIndex(), design, {"LightingA"}, (), from_to(design.by_id["LightingA"].at, (40, 108))
    )
    assert joins(after) == joins(design)
    assert picture_findings(after) == []


def test_a_reshaped_wire_keeps_its_shape_when_one_end_moves():
    placed = {"G": ("generator", {"at": [0, 0]}), "L": ("load", {"at": [10, 30]})}
    design = design_of(placed, "G-L")
    design = with_wires(design, {design.wires[0]: reshaped(design, design.wires[0], 1, (5, 25))})
    assert route_of(design, design.wires[0]) == ((0, 2), (0, 25), (10, 25), (10, 28))
    design = carried(SpatialIndex(), design, {"G"}, (), (-4, 3))
    assert route_of(design, design.wires[0]) == ((-4, 5), (-4, 25), (10, 25), (10, 28))


def test_feeders_that_are_typed_in_and_repeated_keep_clear_of_each_other():
    design = grown(drop(Design(), "Utility", (0, 0)), "Utility1", "Busbar")
    for _ in range(3):
        design = grown(design, "Bus1", "LV breaker", "Cable", "Busbar", "Fuse", "Load")
    for _ in range(3):
        design = duplicated(SpatialIndex(), design, piece_of(design, ["F1", "Load1"])).design
    assert_is_tidy(design)
    assert len(design.wires) == len(design.components) - 1
    assert len(design.wires_of["Bus2"]) == 5
    assert all(len(route_of(design, wire)) == 2 for wire in design.wires)


@pytest.mark.parametrize("name", ["UPS with bypass", "DC plant", "N+1 generator plant"])
@pytest.mark.parametrize(("units", "needs"), [(1, 1), (2, 1), (7, 5)])
def test_an_assembly_has_the_units_asked_for_and_works_as_dropped(name, units, needs):
    design = dropped(SpatialIndex(), design_of(BAR), ASSEMBLY["Incomer"].build(1, 1), (0, 0)).design
    design, piece = dropped(SpatialIndex(), design, ASSEMBLY[name].build(units, needs), (10, 0))
    lowest = [c.id for c in piece.components if c.kind == "bus"][-1]
    design = grown(design, "Bar" if "generator" in name else lowest, "Load")
    assert sum(c.kind in ("ups", "rectifier", "generator") for c in piece.components) == units
    assert design.by_id[lowest].needs == needs
    assert all(c.source and c.failure_rate for c in piece.components)
    analysis = analyse(design)
    assert {finding.code for finding in analysis.findings} <= {
        "no-figures",
        "normally-dead",
        "north-american-grid",
    }
    assert analysis.points["Load1"].downtime_h_per_year < 2.5  # The incomer alone gives 2.6.


def test_side_b_is_a_mirror_image_that_shares_nothing():
    design = arranged(case("two-n"))
    design = replace(design, components=tuple(replace(c, room="Room A") for c in design.components))
    piece = side_b(SpatialIndex(design), piece_of(design, design.by_id))
    both = merged(design, piece)
    assert_is_tidy(both)
    assert design.tags.isdisjoint(piece.tags)
    assert {c.room for c in piece.components} == {"Room B"}
    assert all(set(cause.members) <= piece.by_id.keys() for cause in piece.common_causes)
    pairs = list(zip(design.components, piece.components, strict=True))
    assert len({(a.at[0] + b.at[0], a.at[1] - b.at[1]) for a, b in pairs}) == 1
    alone, together = analyse(design).points, analyse(both).points
    for a, b in pairs:
        if a.id in alone:
            hours = pytest.approx(alone[a.id].downtime_h_per_year)
            assert [together[c.id].downtime_h_per_year for c in (a, b)] == [hours, hours]


def test_tags_on_side_b():
    names = ("MainA", "UPSA1", "Main-A", "Side A, north", "ATS1", "Q1", "UPS room")
    assert [on_side_b(name) for name in names] == [
        *("MainB", "UPSB1", "Main-B", "Side B, north", "ATS1B", "Q1B", "UPS room B")
    ]


def test_align_distribute_and_flip():
    placed = {
        tag: ("fuse", {"at": at}) for tag, at in zip("ABC", ([0, 0], [3, 7], [20, 2]), strict=True)
    }
    design = design_of(placed)

    def places(after):
        return [c.at for c in after.components]

    assert places(transforms.aligned(design, "ABC", 1)) == [(0, 0), (3, 0), (20, 0)]
    assert places(transforms.aligned(design, "ABC", 0)) == [(0, 0), (0, 7), (0, 2)]
    assert places(transforms.distributed(design, "ABC", 0)) == [(0, 0), (10, 7), (20, 2)]
    assert transforms.flipped(transforms.flipped(design, "A"), "A") == design


@pytest.mark.parametrize("name", ANSWERED)
def test_an_arranged_case_has_no_flaw_and_arranging_again_moves_nothing(name):
    design = arranged(case(name))
    assert_is_tidy(design)
    assert rearranged(SpatialIndex(), design, design.by_id) == design


@pytest.mark.parametrize("make", [hall, cross_wired_hall])
def test_a_hall_is_arranged_as_boards_with_straight_cords(make):
    design = arranged(parsed(make()))
    assert_is_tidy(design)
    assert all(wire.stubs or len(route_of(design, wire)) == 2 for wire in design.wires)
    assert sum(bool(wire.stubs) for wire in design.wires) == (40 if make is hall else 840)
    area = SpatialIndex(design).extent()
    assert 1 < area.width / area.height < 2


def test_arranging_a_selection_leaves_the_rest():
    design = example("douala")
    tags = {"MechA", "QCoolingA1", "CoolingA1", "QCoolingA2", "CoolingA2"}
    after = rearranged(SpatialIndex(), transforms.moved(design, {"CoolingA1"}, (3, 9)), tags)
    assert {c.id for c in difference(design, after).components.new} <= tags
    assert same_meaning(design, after)
    assert_is_tidy(after)


@pytest.mark.parametrize("seed", range(30))
def test_the_difference_of_two_designs_is_that_of_their_sets(seed):
    chance = random.Random(seed)
    old = [Component(f"Q{n}", "fuse") for n in range(chance.randrange(700))]
    new = [c for c in old if chance.random() > (0, 0.01, 0.5)[seed % 3]]
    for n in range(chance.randrange(5)):
        new.insert(chance.randrange(len(new) + 1), Component(f"F{n}", "fuse"))
    swap = difference(Design(components=tuple(old)), Design(components=tuple(new))).components
    assert (set(swap.old), set(swap.new)) == (set(old) - set(new), set(new) - set(old))
