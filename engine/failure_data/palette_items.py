"""What the palette offers: a kind, a symbol and the library part whose figures it starts with."""

from dataclasses import dataclass
from itertools import count

from msgspec.structs import replace

from cutline.engine.failure_data.part_library import parts
from cutline.engine.model.design import Component, Design


@dataclass(frozen=True)
class PaletteItem:
    """The template's id is the prefix of the tags."""

    name: str
    template: Component
    part: str | None = None

    @property
    def piece(self) -> Design:
        """A drawing of it alone, with its middle on the origin."""
        at = -(self.template.span or 0) // 2, 0
        component = replace(self.template, id=f"{self.template.id}1", at=at)
        return Design(
            components=(parts()[self.part].fitted_to(component) if self.part else component,)
        )


def fresh_tag(design: Design, prefix: str, first: int = 1) -> str:
    return next(tag for n in count(first) if (tag := f"{prefix}{n}") not in design.tags)


# fmt: off
PALETTE = {
    "Sources": (
        PaletteItem("Utility", Component("Utility", "utility"),
                  "Utility, single circuit (North American survey)"),
        PaletteItem("Generator", Component("G", "generator"), "Diesel generator, packaged, standby"),
    ),
    "Distribution": (
        PaletteItem("Busbar", Component("Bus", "bus", span=24), "LV switchgear, bare bus"),
        PaletteItem("Transformer", Component("T", "transformer"), "Transformer, liquid, 3000 kVA"),
        PaletteItem("Cable", Component("W", "cable"), "LV cable, on trays"),
        PaletteItem("PDU", Component("PDU", "bus", symbol="pdu", span=6),
                  "Distribution panel over 225 A (nearest figure for a PDU)"),
    ),
    "Switchgear": (
        PaletteItem("LV breaker", Component("Q", "breaker"), "LV fixed breaker, closed, up to 600 A"),
        PaletteItem("LV draw-out breaker", Component("Q", "breaker", symbol="lv_drawout_breaker"),
                  "LV draw-out breaker, closed, over 600 A"),
        PaletteItem("MV draw-out breaker", Component("Q", "breaker", symbol="mv_drawout_breaker"),
                  "MV vacuum breaker, draw-out, closed"),
        PaletteItem("MV draw-out isolator",
                  Component("QS", "disconnector", symbol="mv_drawout_isolator"), "Manual isolator"),
        PaletteItem("Isolator", Component("QS", "disconnector"), "Manual isolator"),
        PaletteItem("Fuse", Component("F", "fuse"), "Fuse, up to 5 kV"),
        PaletteItem("Transfer switch", Component("ATS", "transfer_switch"),
                  "Automatic transfer switch"),
    ),
    "Loads": (
        PaletteItem("IT load",
                  Component("IT", "load", symbol="it_load", tolerance_s=0.02, critical=True,
                            restart_h=4)),
        PaletteItem("Load", Component("Load", "load")),
        PaletteItem("Chiller", Component("Chiller", "load", symbol="motor"), "Chiller"),
    ),
    "UPS and DC": (
        PaletteItem("UPS", Component("UPS", "ups", autonomy_h=1 / 3),
                  "Static UPS module, battery included"),
        PaletteItem("Rotary UPS", Component("DRUPS", "rotary_ups"), "Diesel rotary UPS"),
        PaletteItem("Static bypass", Component("Bypass", "static_switch"),
                  "Static switch, up to 600 A"),
        PaletteItem("Static transfer switch",
                  Component("STS", "transfer_switch", symbol="sts", operate_s=0.004),
                  "Static transfer switch (figures of a static switch)"),
        PaletteItem("Rectifier", Component("Rectifier", "rectifier"), "Rectifier"),
        PaletteItem("Inverter", Component("Inverter", "inverter"), "Inverter"),
        PaletteItem("Battery", Component("Battery", "battery", autonomy_h=4),
                  "Lead-acid battery string"),
    ),
}
# fmt: on

PALETTE_BY_NAME = {item.name: item for items in PALETTE.values() for item in items}
