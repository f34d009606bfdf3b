"""The ANSI symbols fall back on those of IEC."""

from dataclasses import replace

from cutline.symbols.equipment import SYMBOLS
from cutline.symbols.standards import STANDARDS


def test_both_standards_have_the_same_bodies_and_terminals_in_the_same_order():
    iec, ansi = (
        [(key, symbol.body, symbol.terminals) for key, symbol in STANDARDS[name].items()]
        for name in ("iec", "ansi")
    )
    assert ansi == iec
    assert STANDARDS["ansi"]["fuse"].shapes != SYMBOLS["fuse"].shapes


def test_a_new_symbol_is_in_both_standards(monkeypatch):
    symbol = replace(SYMBOLS["generator"], name="Fuel cell")
    monkeypatch.setitem(SYMBOLS, "fuel_cell", symbol)
    for symbols in STANDARDS.values():
        assert symbols["fuel_cell"] is symbol
        assert "fuel_cell" in list(symbols)
