"""Every kind of component, described once."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from cutline.engine.model.design import Component, End
from cutline.engine.model.language import tr


class Zone(Enum):
    """How a fault zone meets a normally closed component."""

    STOPS = auto()
    PASSES = auto()
    UNTIL_OPENED = auto()
    UNTIL_CLEARED = auto()


class Reverse(Enum):
    """Whether a two-terminal component conducts from `out` to `in`."""

    NEVER = auto()
    ON_REQUEST = auto()
    ALWAYS = auto()


_ANY = (
    *("description", "room", "failure_rate", "mtbf_h", "repair_h", "length_m", "per_length_m"),
    *("fault_share", "demand_failure", "isolate_s", "rating_kva", "voltage_v", "cost"),
    *("part", "source"),
    *("symbol", "at", "rotation", "mirrored", "label_offset"),
)


@dataclass(frozen=True)
class Kind:
    """`main` are the fields that a user sees first, `more` the others peculiar to the kind.

    `symbols` starts with the default. A `unit` counts towards k-of-n on the bus that it feeds.
    `operate_s` is the default of that field; None stands for manual switching.
    """

    name: str
    english_label: str
    terminals: tuple[str, ...]
    symbols: tuple[str, ...]
    main: tuple[str, ...] = ()
    more: tuple[str, ...] = ()
    fault_share: float = 0
    source: bool = False
    unit: bool = False
    reverse: Reverse = Reverse.NEVER
    zone: Zone = Zone.STOPS
    operate_s: float | None = None
    normally_open: bool = False
    on_demand: str = ""

    @property
    def label(self) -> str:
        return tr(self.english_label)

    @cached_property
    def in_series(self) -> bool:
        return self.terminals == _THROUGH

    @cached_property
    def fields(self) -> tuple[str, ...]:
        flow = ("flow",) if self.in_series else ()
        return tuple(dict.fromkeys((*self.main, *self.more, *flow, *_ANY)))


_ONE, _THROUGH = ("",), ("in", "out")
_RATE = ("failure_rate", "repair_h")
_BANK = ("units", "needs")
_CONVERTER = (*_BANK, "output_voltage_v", "idle_loss_kw", "loss_share")
_SQUARE_LOSS = ("idle_loss_kw", "full_load_loss_kw")
_SWITCH = (*_RATE, "normally_open", "operate_s")
_STORE = (*_RATE, "rating_kva", "autonomy_h", "demand_failure")

# fmt: off
KINDS = {
    kind.name: kind
    for kind in (
        Kind("utility", "Utility", _ONE, ("utility",),
             ("failure_rate", "outages_per_year", "repair_h"), (*_BANK, "log_days", "logged_s"),
             source=True),
        Kind("generator", "Generator", _ONE, ("generator",),
             (*_STORE, "standby", "operate_s"),
             (*_BANK, "running_failure_rate", "recharge_h"),
             source=True, unit=True, operate_s=15, on_demand="fails to start"),
        Kind("battery", "Battery", _ONE, ("battery",), _STORE, (*_BANK, "recharge_h"),
             source=True, on_demand="fails on demand"),
        Kind("bus", "Busbar", _ONE, ("busbar", "pdu"),
             (*_RATE, "needs"), ("of", "demand_kva", "tolerance_s", "span", *_SQUARE_LOSS),
             fault_share=1),
        Kind("cable", "Cable", _THROUGH, ("cable",), (*_RATE, "length_m", "per_length_m"),
             ("resistance_ohm",), fault_share=1, reverse=Reverse.ALWAYS, zone=Zone.PASSES),
        Kind("transformer", "Transformer", _THROUGH, ("transformer",),
             (*_RATE, "rating_kva"), (*_BANK, "output_voltage_v", *_SQUARE_LOSS),
             fault_share=1, reverse=Reverse.ON_REQUEST, zone=Zone.PASSES),
        Kind("breaker", "Breaker", _THROUGH,
             ("lv_breaker", "lv_drawout_breaker", "mv_drawout_breaker"), _SWITCH, ("clear_s",),
             fault_share=0.5, reverse=Reverse.ALWAYS, zone=Zone.UNTIL_CLEARED,
             on_demand="fails to close"),
        Kind("disconnector", "Isolator", _THROUGH, ("isolator", "mv_drawout_isolator"), _SWITCH,
             fault_share=0.5, reverse=Reverse.ALWAYS, zone=Zone.UNTIL_OPENED,
             on_demand="fails to close"),
        Kind("fuse", "Fuse", _THROUGH, ("fuse",),
             (*_RATE, "clear_s"), ("normally_open", "operate_s"),
             reverse=Reverse.ALWAYS, zone=Zone.UNTIL_CLEARED, on_demand="fails to close"),
        Kind("static_switch", "Static switch", _THROUGH, ("static_switch",),
             (*_SWITCH, "demand_failure"),
             operate_s=0.004, normally_open=True, on_demand="fails to close"),
        Kind("transfer_switch", "Transfer switch", ("a", "b", "out"), ("ats", "sts"),
             (*_RATE, "operate_s", "demand_failure"),
             operate_s=10, on_demand="fails to transfer"),
        Kind("rectifier", "Rectifier", _THROUGH, ("rectifier",),
             (*_RATE, "rating_kva", *_BANK), _CONVERTER, unit=True),
        Kind("inverter", "Inverter", _THROUGH, ("inverter",),
             (*_RATE, "rating_kva", *_BANK), _CONVERTER, unit=True),
        Kind("ups", "UPS", _THROUGH, ("ups",), _STORE, (*_CONVERTER, "recharge_h"),
             unit=True, on_demand="fails to go to battery"),
        Kind("rotary_ups", "Rotary UPS", _THROUGH, ("rotary_ups",), _STORE,
             (*_CONVERTER, "recharge_h"),
             unit=True, on_demand="fails to start"),
        Kind("load", "Load", ("a", "b"),
             ("load", "dual_load", "it_load", "motor", "dual_load_between", "it_load_between"),
             ("demand_kva", "tolerance_s", "critical"),
             ("power_factor", "customers", "interruption_cost", "hourly_cost", "restart_h")),
    )
}
# fmt: on


SIZED_KINDS = ("ups", "rotary_ups", "generator", "rectifier", "inverter", "transformer")


def kind_of(component: Component) -> Kind:
    return KINDS[component.kind]


def terminals_of(component: Component) -> list[End]:
    return [End(component.id, name) for name in kind_of(component).terminals]
