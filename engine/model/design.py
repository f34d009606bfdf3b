"""A design as immutable data. Attribute names are the field names of the file."""

from functools import cached_property
from typing import NamedTuple

from msgspec import Struct

from cutline.engine.text.time_units import HOURS_A_YEAR

POINT_KINDS = ("bus", "load")

Cell = tuple[int, int]
"""A place on the drawing in grid steps; y grows downwards."""


class Component(Struct, frozen=True, omit_defaults=True, cache_hash=True):
    """One symbol on the drawing. `fields.py` has units and ranges; None means not given."""

    id: str
    kind: str
    description: str | None = None
    room: str | None = None
    failure_rate: float | None = None
    mtbf_h: float | None = None
    outages_per_year: float | None = None
    repair_h: float | None = None
    per_length_m: float | None = None
    length_m: float | None = None
    fault_share: float | None = None
    demand_failure: float | None = None
    isolate_s: float | None = None
    normally_open: bool | None = None
    standby: bool | None = None
    operate_s: float | None = None
    clear_s: float | None = None
    autonomy_h: float | None = None
    recharge_h: float | None = None
    running_failure_rate: float | None = None
    flow: str | None = None
    rating_kva: float | None = None
    units: int | None = None
    needs: int | None = None
    of: tuple[str, ...] | None = None
    demand_kva: float | None = None
    power_factor: float | None = None
    customers: int | None = None
    critical: bool | None = None
    tolerance_s: float | None = None
    voltage_v: float | None = None
    output_voltage_v: float | None = None
    idle_loss_kw: float | None = None
    loss_share: float | None = None
    full_load_loss_kw: float | None = None
    resistance_ohm: float | None = None
    cost: float | None = None
    interruption_cost: float | None = None
    hourly_cost: float | None = None
    restart_h: float | None = None
    part: str | None = None
    source: str | None = None
    log_days: float | None = None
    logged_s: tuple[float, ...] | None = None
    symbol: str | None = None
    at: Cell | None = None
    rotation: int = 0
    mirrored: bool = False
    span: int | None = None
    label_offset: Cell | None = None


class End(NamedTuple):
    """A terminal of a component. A kind with one terminal calls it ""."""

    component: str
    terminal: str = ""


class Wire(Struct, frozen=True, cache_hash=True):
    """An ideal connection. All but its ends shapes it on the drawing, and changes no result.

    `via` holds corners from `a` to `b`. A tap is where an end lands on a busbar, in grid steps
    from the bar's origin; None lands at the nearest place. With `stubs` the wire is drawn as a
    reference: two stubs of these lengths, each naming the other end. From a busbar, a negative
    one rises.
    """

    a: End
    b: End
    via: tuple[Cell, ...] = ()
    taps: tuple[int | None, int | None] = (None, None)
    stubs: tuple[int, int] | None = None

    @property
    def ends(self) -> tuple[End, End]:
        return self.a, self.b

    def other(self, end: End) -> End:
        return self.b if end == self.a else self.a


def wire_order(wire: Wire) -> tuple[End, End, tuple[Cell, ...]]:
    return wire.a, wire.b, wire.via


class Note(Struct, frozen=True):
    """Free text on the drawing; `at` is the start of its first line."""

    text: str
    at: Cell


class Group(Struct, frozen=True, omit_defaults=True):
    """Loads or buses studied together: supplied while `needs` of them are (default: all)."""

    id: str
    members: tuple[str, ...]
    needs: int | None = None
    description: str | None = None


class CommonCause(Struct, frozen=True, omit_defaults=True):
    """One event that stops all its members: a rate of its own, or a share `beta` of theirs."""

    id: str
    members: tuple[str, ...]
    failure_rate: float | None = None
    mtbf_h: float | None = None
    repair_h: float | None = None
    beta: float | None = None
    description: str | None = None
    source: str | None = None


class Settings(Struct, frozen=True):
    switching_s: float = 900
    tolerance_s: float = 60
    diversity: float = 1
    currency: str = ""


class Grid(Struct, frozen=True, omit_defaults=True):
    """Where the site is, for the utilities that are yet to be drawn. It changes no result.

    `repair_h` is the engineer's own mean outage time, in place of the survey's.
    """

    country: str = ""
    repair_h: float | None = None


class SimulationSettings(Struct, frozen=True, omit_defaults=True):
    """How the design is simulated, and for how long its mission lasts."""

    years: int = 1000
    seed: int = 1
    outage_times: str = "exponential"
    spread: float = 2
    service_level: float | None = None
    mission_h: float = HOURS_A_YEAR


class Technology(Struct, frozen=True):
    """A kind of unit to size a plant with."""

    name: str
    kind: str
    rating_kva: float
    mtbf_h: float
    repair_h: float


class Redundancy(Struct, frozen=True):
    demand_kva: float
    technologies: tuple[Technology, ...]


class LoadLevel(Struct, frozen=True):
    """A point of a load-duration curve: the load is above `demand_kva` for this `share` of time."""

    demand_kva: float
    share: float


class Bank(Struct, frozen=True, omit_defaults=True):
    units: int
    rating_kva: float
    mtbf_h: float
    repair_h: float
    curve: tuple[LoadLevel, ...] = ()


class Spares(Struct, frozen=True, omit_defaults=True):
    """`fleet` counts the spares too."""

    fleet: int
    mtbf_h: float
    lead_h: float
    risk: float
    idle_kw: float | None = None
    working_kw: float | None = None


class Sizing(Struct, frozen=True, omit_defaults=True):
    """The sizing studies that go into the report."""

    redundancy: Redundancy | None = None
    bank: Bank | None = None
    spares: Spares | None = None


class Revision(Struct, frozen=True, omit_defaults=True):
    id: str
    date: str = ""
    description: str = ""
    by: str = ""


class Project(Struct, frozen=True, omit_defaults=True):
    """For the cover and the title block. The latest revision comes last. `logo` is base64."""

    client: str = ""
    site: str = ""
    company: str = ""
    document_number: str = ""
    status: str = ""
    author: str = ""
    checker: str = ""
    approver: str = ""
    summary: str = ""
    revisions: tuple[Revision, ...] = ()
    logo: str = ""


class Contents(Struct, frozen=True, omit_defaults=True):
    """What the report holds. With none of its `points` in the design, it takes the leading ones."""

    paper: str = "A4"
    sheet: str = "auto"
    language: str = "auto"
    points: tuple[str, ...] = ()
    without: tuple[str, ...] = ()
    also: tuple[str, ...] = ()


class Design(Struct, frozen=True, dict=True):
    title: str = ""
    description: str = ""
    settings: Settings = Settings()
    grid: Grid = Grid()
    simulation: SimulationSettings = SimulationSettings()
    sizing: Sizing = Sizing()
    symbols: str = "iec"
    project: Project = Project()
    report: Contents = Contents()
    components: tuple[Component, ...] = ()
    wires: tuple[Wire, ...] = ()
    groups: tuple[Group, ...] = ()
    common_causes: tuple[CommonCause, ...] = ()
    notes: tuple[Note, ...] = ()

    @cached_property
    def by_id(self) -> dict[str, Component]:
        return {component.id: component for component in self.components}

    @cached_property
    def wires_of(self) -> dict[str, tuple[Wire, ...]]:
        """By tag, in no set order. A component without wires may be missing."""
        found: dict[str, list[Wire]] = {}
        for wire in self.wires:
            for tag in {wire.a.component, wire.b.component}:
                found.setdefault(tag, []).append(wire)
        return {tag: tuple(wires) for tag, wires in found.items()}

    def wires_at(self, end: End) -> list[Wire]:
        """In an order that does not depend on the edits that led here."""
        found = (wire for wire in self.wires_of.get(end.component, ()) if end in wire.ends)
        return sorted(found, key=wire_order)

    @cached_property
    def wired(self) -> frozenset[End]:
        """The terminals that have a wire."""
        return frozenset(end for wire in self.wires for end in wire.ends)

    @cached_property
    def tags(self) -> frozenset[str]:
        """Every id in use: components, groups and common causes share one set."""
        return frozenset(
            [*self.by_id, *(g.id for g in self.groups), *(c.id for c in self.common_causes)]
        )

    @cached_property
    def counting(self) -> frozenset[str]:
        """The buses that list their unit feeds."""
        return frozenset(c.id for c in self.components if c.of)

    @cached_property
    def points(self) -> tuple[str, ...]:
        """The study points: buses and loads in file order, then groups."""
        tags = [c.id for c in self.components if c.kind in POINT_KINDS]
        return (*tags, *(group.id for group in self.groups))

    def members_of(self, tag: str) -> tuple[str, ...]:
        """The components that a tag stands for: itself, or a group's or common cause's members."""
        if tag in self.by_id:
            return (tag,)
        sets: tuple[Group | CommonCause, ...] = (*self.groups, *self.common_causes)
        return next((item.members for item in sets if item.id == tag), ())
