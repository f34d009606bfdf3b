"""The palette offers every kind of component."""

from cutline.engine.failure_data.palette_items import PALETTE, PALETTE_BY_NAME, build_palette
from cutline.engine.model.kinds import KINDS, Kind
from cutline.engine.model.validation import check_design


def test_every_kind_is_offered_and_no_two_items_share_a_name():
    items = [item for group in PALETTE.values() for item in group]
    assert {item.template.kind for item in items} == KINDS.keys()
    assert len(PALETTE_BY_NAME) == len(items)


def test_a_new_kind_is_offered_from_its_row_alone(monkeypatch):
    kind = Kind("hydro", "Hydro turbine", ("",), ("generator",), is_source=True)
    monkeypatch.setitem(KINDS, kind.name, kind)
    palette = build_palette()
    item = palette["Sources"][-1]
    assert palette == PALETTE | {"Sources": (*PALETTE["Sources"], item)}
    assert item.name == "Hydro turbine"
    assert [(c.id, c.kind) for c in item.piece.components] == [("HydroTurbine1", "hydro")]
    check_design(item.piece)
