"""Every field, described once. Validation, the property panel and the report read this table."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from cutline.engine.text.translation import LANGUAGES, tr

MAX_UNITS = 1_000
MAX_COMPONENTS = 50_000
MAX_CELL = 10_000_000


class Holds(Enum):
    NUMBER = auto()
    COUNT = auto()
    FLAG = auto()
    TEXT = auto()
    CHOICE = auto()
    TAGS = auto()
    NUMBERS = auto()
    CELL = auto()


@dataclass(frozen=True)
class Field:
    """`low` and `high` are inclusive. The upper ones only keep the arithmetic finite.

    `unit` is as it may be typed; `unit_words` gives it to read.
    """

    name: str
    english_label: str
    holds: Holds
    english_help: str = ""
    unit: str = ""
    low: float = 0
    high: float = 1e9
    choices: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return tr(self.english_label)

    @property
    def help(self) -> str:
        return tr(self.english_help)


def unit_words(unit: str) -> str:
    return {"/year": tr("/year"), "days": tr("days")}.get(unit, unit)


_N, _TINY = Holds.NUMBER, 1e-6

FIELDS = {
    field.name: field
    for field in (
        Field("id", "Tag", Holds.TEXT, "The name on the drawing and in the report."),
        Field("title", "Title", Holds.TEXT, "Printed on every page of the report."),
        Field("description", "Description", Holds.TEXT),
        Field("room", "Room", Holds.TEXT, "Tier test IV supposes the loss of each room."),
        Field("failure_rate", "Failure rate", _N, "Failures a year in service.", "/year", high=1e6),
        Field("mtbf_h", "MTBF", _N, "Instead of a failure rate.", "h", low=1e-3, high=1e15),
        Field(
            "outages_per_year",
            "Outages",
            _N,
            "Counted by the calendar, instead of a failure rate.",
            "/year",
            high=1e6,
        ),
        Field("repair_h", "Repair time", _N, "Mean time until it works again.", "h", high=1e6),
        Field("length_m", "Length", _N, unit="m"),
        Field("per_length_m", "Rate is for", _N, "The length that the rate is for.", "m", _TINY),
        Field(
            "fault_share",
            "Fault share",
            _N,
            "The part of its failures that are short circuits, from 0 to 1.",
            high=1,
        ),
        Field(
            "demand_failure",
            "Fails on demand",
            _N,
            "The chance, from 0 to 1, that it does not start, close, transfer or go to battery.",
            high=1,
        ),
        Field("isolate_s", "Isolated after", _N, "When a faulted unit is racked out.", "s"),
        Field("normally_open", "Normally open", Holds.FLAG),
        Field("standby", "Standby", Holds.FLAG, "At rest until the supply fails."),
        Field(
            "operate_s",
            "Operates after",
            _N,
            "Time from the failure until it has started, closed, transferred or been opened.",
            "s",
        ),
        Field("clear_s", "Clears after", _N, "How long it lets a fault through.", "s"),
        Field("autonomy_h", "Autonomy", _N, "How long its battery or fuel lasts.", "h", high=1e6),
        Field(
            "recharge_h",
            "Recharge time",
            _N,
            "From empty to full. For the simulation only.",
            "h",
            high=1e6,
        ),
        Field(
            "running_failure_rate",
            "Running failures",
            _N,
            "For each running hour, besides its failure rate. For the simulation only.",
            "/h",
            high=10,
        ),
        Field(
            "flow",
            "Flow",
            Holds.CHOICE,
            "Overrides the direction that Cutline works out for this branch.",
            choices=("forward", "both"),
        ),
        Field("rating_kva", "Rating", _N, "Of one unit, in a bank.", "kVA", _TINY),
        Field("units", "Units", Holds.COUNT, "Identical units in a bank.", low=1, high=MAX_UNITS),
        Field(
            "needs",
            "Needs",
            Holds.COUNT,
            "How many units, feeds or members must work.",
            low=1,
            high=MAX_COMPONENTS,
        ),
        Field("of", "Counted feeds", Holds.TAGS, "The components whose feeds count as units."),
        Field("members", "Members", Holds.TAGS),
        Field("demand_kva", "Demand", _N, unit="kVA"),
        Field("power_factor", "Power factor", _N, low=_TINY, high=1),
        Field("customers", "Customers", Holds.COUNT, "Its weight in SAIFI and SAIDI."),
        Field("critical", "Critical", Holds.FLAG),
        Field("tolerance_s", "Rides through", _N, "The longest gap that is no interruption.", "s"),
        Field("switching_s", "Manual switching", _N, "Time to work a device by hand.", "s"),
        Field(
            "beta",
            "Beta",
            _N,
            "The part of the members' failures that they share, from 0 to 1.",
            high=1,
        ),
        Field("voltage_v", "Voltage", _N, "Line to line; at the input of a converter.", "V", _TINY),
        Field("output_voltage_v", "Output voltage", _N, unit="V", low=_TINY),
        Field("idle_loss_kw", "Idle loss", _N, "With no load; of one unit, in a bank.", "kW"),
        Field("loss_share", "Load loss", _N, "As a part of the power delivered.", high=1),
        Field(
            "full_load_loss_kw",
            "Full-load loss",
            _N,
            "Over the idle loss, at its rating. It goes with the square of the load.",
            "kW",
        ),
        Field(
            "resistance_ohm", "Resistance", _N, "Of one phase; of the loop, if single-phase.", "Ω"
        ),
        Field("cost", "Capital cost", _N, "Of one unit, in a bank.", high=1e15),
        Field("interruption_cost", "Cost each time", _N, "Of an interruption.", high=1e15),
        Field("hourly_cost", "Cost an hour", _N, "Until it has restarted.", high=1e15),
        Field(
            "restart_h",
            "Restart time",
            _N,
            "After power returns, for the costs: about 4 h for a data centre (Strydom, 2014).",
            "h",
            high=1e6,
        ),
        Field(
            "diversity",
            "Diversity",
            _N,
            "For the capacity review: the part of the demand, up to 1, that is drawn at once.",
            low=_TINY,
            high=1,
        ),
        Field("currency", "Currency", Holds.TEXT, "Printed after costs."),
        Field("part", "Part", Holds.TEXT, "The library part that the figures came from."),
        Field("source", "Source", Holds.TEXT, "Where the failure figures come from."),
        Field("log_days", "Log kept for", _N, unit="days", low=1, high=36_600),
        Field("logged_s", "Logged outages", Holds.NUMBERS, unit="s", low=1e-3, high=1e10),
        Field("country", "Country", Holds.TEXT),
        Field("symbol", "Symbol", Holds.TEXT),
        Field("at", "Position", Holds.CELL),
        Field("rotation", "Rotation", Holds.COUNT, unit="°", high=270),
        Field("mirrored", "Mirrored", Holds.FLAG),
        Field("span", "Bar length", Holds.COUNT, unit="grid steps", low=2, high=MAX_CELL),
        Field("label_offset", "Label offset", Holds.CELL),
        Field("symbols", "Symbols", Holds.CHOICE, choices=("iec", "ansi")),
        Field("client", "Client", Holds.TEXT),
        Field("site", "Site", Holds.TEXT),
        Field("company", "Your company", Holds.TEXT, "The legal owner, in the title block."),
        Field("document_number", "Document number", Holds.TEXT),
        Field("status", "Status", Holds.TEXT, "Such as Draft, or Issued for tender."),
        Field("author", "Prepared by", Holds.TEXT),
        Field("checker", "Checked by", Holds.TEXT),
        Field("approver", "Approved by", Holds.TEXT),
        Field("summary", "Your summary", Holds.TEXT, "Printed at the head of the summary."),
        Field("logo", "Logo", Holds.TEXT),
        Field("date", "Date", Holds.TEXT),
        Field("by", "By", Holds.TEXT),
        Field("paper", "Paper", Holds.CHOICE, choices=("A4", "Letter")),
        Field("sheet", "Drawing sheets", Holds.CHOICE, choices=("auto", "A4", "A3", "A2", "A1")),
        Field("language", "Language", Holds.CHOICE, choices=("auto", *LANGUAGES)),
        Field("points", "Points to explain", Holds.TAGS),
        Field("without", "Chapters left out", Holds.TAGS),
        Field("also", "Chapters added", Holds.TAGS),
        Field("years", "Years", Holds.COUNT, "How many to simulate.", low=1, high=100_000_000),
        Field("seed", "Seed", Holds.COUNT, "The same seed gives the same history.", high=2**64),
        Field(
            "outage_times",
            "Outage times",
            Holds.CHOICE,
            choices=("exponential", "lognormal", "log"),
        ),
        Field(
            "spread", "Spread", _N, "Of lognormal times: standard deviation over mean.", high=100
        ),
        Field(
            "service_level",
            "Service level",
            _N,
            "The availability promised for each year.",
            "%",
            low=10,
            high=100,
        ),
        Field("mission_h", "Mission time", _N, unit="h", low=_TINY),
        Field("name", "Name", Holds.TEXT),
        Field("share", "Share of the time", _N, high=1),
        Field("fleet", "Units installed", Holds.COUNT, "The spares among them.", low=1, high=1e6),
        Field("lead_h", "Lead time", _N, "For which none is repaired or replaced.", "h", _TINY),
        Field("risk", "Risk", _N, "Of running short: 0.1, or 10%.", low=1e-15, high=1),
        Field("idle_kw", "An idle unit draws", _N, unit="kW"),
        Field("working_kw", "A working unit draws", _N, unit="kW"),
        Field("text", "Text", Holds.TEXT),
    )
}

CHAPTERS = {
    "drawing": "One-line diagram",
    "figures": "Figures for each point",
    "review": "Design review",
    "logic": "Logic diagrams",
    "development": "Development of the cut sets",
    "events": "Events",
    "method": "Method and assumptions",
    "inputs": "Inputs and their sources",
}
"""Those that a report can do `without`."""

EXTRA_CHAPTERS = {"simulation": "Simulation", "mission": "Mission reliability"}
"""Those that it can `also` have."""

PLACING_FIELDS = ("at", "rotation", "mirrored", "span", "label_offset")
"""Those that are set on the canvas. Like `symbol`, they change no result."""

LOG_FIELDS = ("log_days", "logged_s")
"""A utility's outage log. They are imported, not typed."""

RATE_FIELDS = ("failure_rate", "mtbf_h", "outages_per_year")
"""Three ways to state one figure; a component takes at most one."""

FIGURE_FIELDS = (*RATE_FIELDS, "repair_h", "per_length_m", "demand_failure")
"""The figures that `source` vouches for."""

# A field's name in a rule's message: in brackets after its meaning, or on its own.
_FIELD_NAME = re.compile(r" \([a-z]+_[a-z_]+\)|\b[a-z]+_[a-z_]+\b")


def in_labels(message: str) -> str:
    """A rule's message for someone who sees the fields' labels, and not the file."""

    def wording(match: re.Match[str]) -> str:
        if match[0].strip(" ()") not in FIELDS:
            return match[0]
        return "" if match[0].startswith(" ") else tr('"{text}"', text=FIELDS[match[0]].label)

    return _FIELD_NAME.sub(wording, message)
