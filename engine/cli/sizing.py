"""`size`, and its three studies. The keys of the JSON are a promise to users' scripts."""

import json
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable

from cutline.engine.cli.json_output import Json, finite
from cutline.engine.cli.text_output import section_text
from cutline.engine.cli.values import add_number, number
from cutline.engine.model.design import Bank, LoadLevel, Redundancy, Sizing, Spares, Technology
from cutline.engine.model.errors import CutlineError
from cutline.engine.model.project_rules import check_sizing
from cutline.engine.studies.sizing import binomial
from cutline.engine.studies.sizing.wording import sizing_sections

_MTBF = "or a rate, such as 0.2/year"


def _level(text: str) -> LoadLevel:
    load, colon, share = text.partition(":")
    if not colon:
        raise ArgumentTypeError("write the load, a colon and the share of the time: 560:60%.")
    return LoadLevel(number("demand_kva", load), number("share", share))


def add_studies(parser: ArgumentParser) -> None:
    choice = parser.add_subparsers(title="studies", required=True, metavar="STUDY")

    def study(name: str, inputs: Callable[[Namespace], Sizing], purpose: str) -> ArgumentParser:
        sub = choice.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        sub.set_defaults(inputs=inputs)
        sub.add_argument("--json", action="store_true", help="print JSON instead of tables")
        return sub

    plant = study("redundancy", _redundancy, "N to 2(N+1); repeat the unit's options for a second")
    add_number(plant, "--load", "demand_kva", "such as 15MVA", required=True)
    plant.add_argument("--name", action="append", help="of the kind of unit")
    bank = study("capacity", _bank, "a bank's outage table, and its chance of losing load")
    add_number(bank, "--units", "units", "in the bank", required=True)
    for sub, action in ((plant, "append"), (bank, "store")):
        add_number(sub, "--rating", "rating_kva", "of one unit", required=True, action=action)
        add_number(sub, "--mtbf", "mtbf_h", _MTBF, required=True, action=action)
        add_number(sub, "--mttr", "repair_h", "the repair time", required=True, action=action)
    about = "the load is above KVA for this share of the time, such as 560:60%% 640:0"
    bank.add_argument(
        "--curve", type=_level, nargs="+", action="extend", metavar="KVA:SHARE", help=about
    )
    spares = study("spares", _spares, "the spares that keep the risk of running short low")
    add_number(spares, "--units", "fleet", "installed, the spares among them", required=True)
    add_number(spares, "--mtbf", "mtbf_h", _MTBF, required=True)
    add_number(spares, "--lead", "lead_h", "the time with no repair, such as 1day", required=True)
    add_number(spares, "--risk", "risk", "the target, such as 10%%", required=True)
    add_number(spares, "--idle", "idle_kw", "the power of an idle unit")
    add_number(spares, "--working", "working_kw", "the power of a working unit")


def _redundancy(options: Namespace) -> Sizing:
    count = len(options.rating)
    names = options.name or ["Unit A", "Unit B"][:count] + [""] * (count - 2)
    if {len(names), len(options.mtbf), len(options.mttr)} != {count}:
        raise CutlineError(
            "Give --rating, --mtbf, --mttr and any --name once for each kind of unit."
        )
    rows = zip(names, ["ups"] * count, options.rating, options.mtbf, options.mttr, strict=True)
    return Sizing(Redundancy(options.load, tuple(Technology(*row) for row in rows)))


def _bank(o: Namespace) -> Sizing:
    return Sizing(bank=Bank(o.units, o.rating, o.mtbf, o.mttr, tuple(o.curve or ())))


def _spares(o: Namespace) -> Sizing:
    return Sizing(spares=Spares(o.units, o.mtbf, o.lead, o.risk, o.idle, o.working))


def size(options: Namespace) -> int:
    studies: Sizing = options.inputs(options)
    check_sizing(studies)
    if options.json:
        print(json.dumps(_json(studies), allow_nan=False))
    else:
        (section,) = sizing_sections(studies)
        print(section_text(section, len(section.rows)))
    return 0


def _json(studies: Sizing) -> Json:
    found: Json = {}
    if plant := studies.redundancy:
        found["technologies"] = [
            {
                "name": unit.name,
                "schemes": {
                    each.scheme: {
                        "units": each.installed,
                        "unavailability": each.unavailability,
                        "nines": finite(binomial.nines(each.unavailability)),
                    }
                    for each in binomial.arrangements(plant.demand_kva, unit)
                },
            }
            for unit in plant.technologies
        ]
    if studies.bank:
        table = binomial.outage_table(studies.bank)
        keys = ("units_out", "left_kva", "probability", "loss")
        found["states"] = [{key: getattr(row, key) for key in keys} for row in table]
        found["loss_of_load"] = binomial.loss_of_load(table) if studies.bank.curve else None
    if studies.spares:
        stock = binomial.stock_for(studies.spares)
        found |= {
            "spares": stock.needed,
            "risk": stock.risks[stock.needed],
            "idle_kw": stock.idle_kw,
        }
    return found
