"""The sizing studies in the words that the editor, the terminal and the report share."""

import math

from cutline.engine.model.design import Bank, Redundancy, Sizing, Spares
from cutline.engine.studies.sizing import binomial
from cutline.engine.text import formatting
from cutline.engine.text.sections import Section
from cutline.engine.text.time_units import HOURS_A_YEAR
from cutline.engine.text.translation import localise_number, tr

_NEGLIGIBLE, _ROWS, _DIGITS = 1e-18, 12, 6


def nines_words(unavailable: float) -> str:
    nines = binomial.nines(unavailable)
    return localise_number(f"{nines:.2f}") if nines < math.inf else "∞"


def redundancy_section(plant: Redundancy) -> Section:
    found = [list(binomial.arrangements(plant.demand_kva, unit)) for unit in plant.technologies]
    said = [tr("For a load of {demand_kva} kVA.", demand_kva=formatting.short(plant.demand_kva, 6))]
    heads = [tr("Scheme")]
    for unit, own in zip(plant.technologies, found, strict=True):
        rating, mtbf, repair = (
            formatting.short(n, 7) for n in (unit.rating_kva, unit.mtbf_h, unit.repair_h)
        )
        said.append(
            tr(
                "{name}: {rating} kVA, MTBF {mtbf} h, MTTR {repair} h, so N = {needs}.",
                name=unit.name,
                rating=rating,
                mtbf=mtbf,
                repair=repair,
                needs=own[0].needs,
            )
        )
        heads += tr("{name}, units", name=unit.name), tr("Availability"), tr("Nines")
    rows = [
        (
            pair[0].scheme,
            *(
                cell
                for each in pair
                for cell in (
                    formatting.whole(each.installed),
                    formatting.availability(each.unavailability * HOURS_A_YEAR),
                    nines_words(each.unavailability),
                )
            ),
        )
        for pair in zip(*found, strict=True)
    ]
    note = tr(
        "A unit is out for MTTR / (MTBF + MTTR) of the time. 2N is two systems, either of which "
        "must carry the load alone. Units fail independently, and nothing else fails: common "
        "causes and switchgear keep a real plant far from the highest of these figures."
    )
    return Section(
        tr("Redundancy"), " ".join(said), heads, rows, range(1, len(heads)), note, id="redundancy"
    )


def shown_outages(table: list[binomial.Outage]) -> list[binomial.Outage]:
    """The run of states that matter: to the probability, or to the loss of load."""
    loss = binomial.loss_of_load(table)
    kept = [r.units_out for r in table if r.probability > _NEGLIGIBLE or r.loss > loss * 1e-4]
    return table[kept[0] : kept[-1] + 1]


def bank_section(bank: Bank) -> Section:
    table = binomial.outage_table(bank)
    rating, mtbf, repair = (
        formatting.short(n, 7) for n in (bank.rating_kva, bank.mtbf_h, bank.repair_h)
    )
    lead = tr(
        "{units} of {rating} kVA, MTBF {mtbf} h, MTTR {repair} h.",
        units=formatting.format_count(bank.units, "unit", "units"),
        rating=rating,
        mtbf=mtbf,
        repair=repair,
    )
    heads, width = (
        (
            tr("Units out"),
            tr("Left, kVA"),
            tr("Probability"),
            tr("Or more out"),
            tr("Load above"),
            tr("Load lost"),
        ),
        4,
    )
    note = tr(
        "States that are less likely than 1e-18 are left out of the table, and not of the sums."
    )
    if bank.curve:
        loss, width = binomial.loss_of_load(table), len(heads)
        lead += tr(
            " The probability of losing load is {loss}, which is {loss2}.",
            loss=formatting.figure(loss, 5),
            loss2=formatting.yearly(loss * HOURS_A_YEAR),
        )
        curve = formatting.clauses(
            tr(
                "{demand_kva} kVA for {share}",
                demand_kva=formatting.given(p.demand_kva),
                share=formatting.percent(p.share),
            )
            for p in bank.curve
        )
        note = tr(
            "The load is above {curve} of the time, and straight between those. Load lost is a "
            "state's probability times the share of the time that the load is above it. {note}",
            curve=curve,
            note=note,
        )
    rows = [
        (
            formatting.whole(row.units_out),
            formatting.short(row.left_kva, 6),
            formatting.figure(row.probability, _DIGITS),
            formatting.figure(row.or_more, _DIGITS),
            formatting.percent(row.exceeded),
            formatting.figure(row.loss, 5),
        )[:width]
        for row in shown_outages(table)
    ]
    return Section(
        tr("Capacity outage table"), lead, heads[:width], rows, range(width), note, id="bank"
    )


def shown_counts(stock: binomial.Stock) -> list[int]:
    """Numbers of spares round the one needed, from a likely shortage to a remote one."""
    first = next(n for n, risk in enumerate(stock.risks) if risk < 0.9)
    last = next(n for n, risk in enumerate(stock.risks) if risk < min(1e-5, stock.spares.risk))
    steps = range(first, last + 1, (last - first) // _ROWS + 1)
    return sorted({*steps, last, stock.needed, max(stock.needed - 1, 0)})


def spares_section(spares: Spares) -> Section:
    stock, lead_time = (
        binomial.stock_for(spares),
        formatting.format_duration(3600 * spares.lead_h, 5),
    )
    lead = tr(
        "Of {fleet:,} with an MTBF of {mtbf_h} h, keep {needed:,} as spares. The risk of running "
        "short within {lead_time} is then {risks}, below {risk}.",
        fleet=spares.fleet,
        mtbf_h=formatting.short(spares.mtbf_h, 6),
        needed=stock.needed,
        lead_time=lead_time,
        risks=formatting.rough_percent(stock.risks[stock.needed], 3),
        risk=formatting.rough_percent(spares.risk, 3),
    )
    if stock.needed == spares.fleet:
        lead += tr(" That leaves none to work: shorten the lead time, or accept more risk.")
    if stock.idle_kw is not None:
        energy = formatting.short(stock.idle_kw * HOURS_A_YEAR / 1000)
        lead += tr(
            " Idle, they draw {idle_kw} kW, or {energy} MWh a year.",
            idle_kw=formatting.short(stock.idle_kw),
            energy=energy,
        )
    if stock.idle_share is not None:
        lead += tr(
            " That is {idle_share} of all the power.",
            idle_share=formatting.percent(stock.idle_share),
        )
    rows = [
        (
            formatting.whole(n),
            formatting.rough_percent(stock.risks[n], 3),
            nines_words(stock.risks[n]),
        )
        for n in shown_counts(stock)
    ]
    note = tr(
        "Each unit, spare or not, fails within the lead time with the probability 1 − exp(−lead "
        "time / MTBF) = {q}, and none is repaired meanwhile.",
        q=formatting.figure(stock.q, 4),
    )
    return Section(
        tr("Spares"),
        lead,
        (tr("Spares"), tr("Risk of running short"), tr("Nines")),
        rows,
        (0, 1, 2),
        note,
        id="spares",
    )


def sizing_sections(studies: Sizing) -> list[Section]:
    sections = [redundancy_section(studies.redundancy)] if studies.redundancy else []
    sections += [bank_section(studies.bank)] if studies.bank else []
    return sections + ([spares_section(studies.spares)] if studies.spares else [])
