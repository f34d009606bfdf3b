"""Every kind of component, described once."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from cutline.engine.model.design import Component, End
from cutline.engine.text.translation import tr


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
    """One kind of component: its terminals, symbols, fields and traits.

    Code asks for a trait, never for a kind's name, so that a new kind needs only its row in
    `KINDS` and a symbol.
    """

    name: str
    english_label: str
    terminals: tuple[str, ...]
    symbols: tuple[str, ...]
    """The names of its symbols, the default first."""
    main_fields: tuple[str, ...] = ()
    """The fields that the property panel shows first."""
    more_fields: tuple[str, ...] = ()
    """Its other fields, besides those that every kind has."""

    is_source: bool = False
    """It has one terminal, and supplies power of its own there."""
    is_grid: bool = False
    """A source that is the public supply: it is off whenever "the utilities are off"."""
    needs_starting: bool = False
    """A source that stands by, and supplies from `operate_s`, unless `standby` is false."""
    runs_on_fuel: bool = False
    """Its `autonomy_h` is that of a fuel tank, which is endless if none is given."""
    is_store: bool = False
    """It holds energy, and takes over at once when the normal supply is lost."""
    is_converter: bool = False
    """It converts the power that passes from `in` to `out`: a rectifier, inverter or UPS."""
    changes_voltage: bool = False
    """Its output is not at the voltage of its input."""
    conditions_power: bool = False
    """Its output is clean AC, fit for a sensitive load."""
    is_unit: bool = False
    """It counts towards the k-out-of-n rule of the bus that it feeds."""
    is_switch: bool = False
    """It has two terminals, and is either normally closed or normally open."""
    is_transfer_switch: bool = False
    """It connects `a` to `out`, and `b` to `out` from `operate_s`."""
    is_bus: bool = False
    is_load: bool = False

    fault_share: float = 0
    """The default share of its failures that are short circuits."""
    reverse: Reverse = Reverse.NEVER
    zone: Zone = Zone.STOPS
    operate_s: float | None = None
    """The default of that field. None stands for manual switching."""
    normally_open: bool = False
    """The default of that field."""
    on_demand: str = ""
    """The words for its failure on demand, if it can have one."""

    @property
    def label(self) -> str:
        """The kind's name for users, in the current language."""
        return tr(self.english_label)

    @cached_property
    def in_series(self) -> bool:
        """Whether it has the two terminals `in` and `out`."""
        return self.terminals == _THROUGH

    @cached_property
    def has_battery(self) -> bool:
        """Whether it is a store that lasts only for its `autonomy_h`: a battery or static UPS."""
        return self.is_store and not self.runs_on_fuel

    @cached_property
    def is_ups(self) -> bool:
        """Whether it is a store in series: a static or rotary UPS."""
        return self.is_store and self.in_series

    @cached_property
    def can_supply(self) -> bool:
        """Whether it can supply power without an input: a source or a UPS."""
        return self.is_source or self.is_store

    @cached_property
    def is_isolator(self) -> bool:
        """Whether it is a switch that passes a fault until someone opens it."""
        return self.zone is Zone.UNTIL_OPENED

    @cached_property
    def is_protection(self) -> bool:
        """Whether it is a switch that clears a fault by itself: a breaker or fuse."""
        return self.zone is Zone.UNTIL_CLEARED

    @cached_property
    def is_point(self) -> bool:
        """Whether it is a study point, which has results of its own: a bus or load."""
        return self.is_bus or self.is_load

    @cached_property
    def fields(self) -> tuple[str, ...]:
        flow = ("flow",) if self.in_series else ()
        return tuple(dict.fromkeys((*self.main_fields, *self.more_fields, *flow, *_ANY)))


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
             is_source=True, is_grid=True),
        Kind("generator", "Generator", _ONE, ("generator",),
             (*_STORE, "standby", "operate_s"), (*_BANK, "running_failure_rate", "recharge_h"),
             is_source=True, needs_starting=True, runs_on_fuel=True, is_unit=True,
             operate_s=15, on_demand="fails to start"),
        Kind("battery", "Battery", _ONE, ("battery",), _STORE, (*_BANK, "recharge_h"),
             is_source=True, is_store=True, on_demand="fails on demand"),
        Kind("bus", "Busbar", _ONE, ("busbar", "pdu"),
             (*_RATE, "needs"), ("of", "demand_kva", "tolerance_s", "span", *_SQUARE_LOSS),
             is_bus=True, fault_share=1),
        Kind("cable", "Cable", _THROUGH, ("cable",), (*_RATE, "length_m", "per_length_m"),
             ("resistance_ohm",), fault_share=1, reverse=Reverse.ALWAYS, zone=Zone.PASSES),
        Kind("transformer", "Transformer", _THROUGH, ("transformer",),
             (*_RATE, "rating_kva"), (*_BANK, "output_voltage_v", *_SQUARE_LOSS),
             changes_voltage=True, fault_share=1, reverse=Reverse.ON_REQUEST, zone=Zone.PASSES),
        Kind("breaker", "Breaker", _THROUGH,
             ("lv_breaker", "lv_drawout_breaker", "mv_drawout_breaker"), _SWITCH, ("clear_s",),
             is_switch=True, fault_share=0.5, reverse=Reverse.ALWAYS, zone=Zone.UNTIL_CLEARED,
             on_demand="fails to close"),
        Kind("disconnector", "Isolator", _THROUGH, ("isolator", "mv_drawout_isolator"), _SWITCH,
             is_switch=True, fault_share=0.5, reverse=Reverse.ALWAYS, zone=Zone.UNTIL_OPENED,
             on_demand="fails to close"),
        Kind("fuse", "Fuse", _THROUGH, ("fuse",),
             (*_RATE, "clear_s"), ("normally_open", "operate_s"),
             is_switch=True, reverse=Reverse.ALWAYS, zone=Zone.UNTIL_CLEARED,
             on_demand="fails to close"),
        Kind("static_switch", "Static switch", _THROUGH, ("static_switch",),
             (*_SWITCH, "demand_failure"),
             is_switch=True, operate_s=0.004, normally_open=True, on_demand="fails to close"),
        Kind("transfer_switch", "Transfer switch", ("a", "b", "out"), ("ats", "sts"),
             (*_RATE, "operate_s", "demand_failure"),
             is_transfer_switch=True, operate_s=10, on_demand="fails to transfer"),
        Kind("rectifier", "Rectifier", _THROUGH, ("rectifier",),
             (*_RATE, "rating_kva", *_BANK), _CONVERTER,
             is_converter=True, changes_voltage=True, is_unit=True),
        Kind("inverter", "Inverter", _THROUGH, ("inverter",),
             (*_RATE, "rating_kva", *_BANK), _CONVERTER,
             is_converter=True, changes_voltage=True, conditions_power=True, is_unit=True),
        Kind("ups", "UPS", _THROUGH, ("ups",), _STORE, (*_CONVERTER, "recharge_h"),
             is_store=True, is_converter=True, conditions_power=True, is_unit=True,
             on_demand="fails to go to battery"),
        Kind("rotary_ups", "Rotary UPS", _THROUGH, ("rotary_ups",), _STORE,
             (*_CONVERTER, "recharge_h"),
             is_store=True, runs_on_fuel=True, is_converter=True, conditions_power=True,
             is_unit=True, on_demand="fails to start"),
        Kind("load", "Load", ("a", "b"),
             ("load", "dual_load", "it_load", "motor", "dual_load_between", "it_load_between"),
             ("demand_kva", "tolerance_s", "critical"),
             ("power_factor", "customers", "interruption_cost", "hourly_cost", "restart_h"),
             is_load=True),
    )
}
# fmt: on


SIZED_KINDS = ("ups", "rotary_ups", "generator", "rectifier", "inverter", "transformer")


def kind_of(component: Component) -> Kind:
    return KINDS[component.kind]


def terminals_of(component: Component) -> list[End]:
    return [End(component.id, name) for name in kind_of(component).terminals]
