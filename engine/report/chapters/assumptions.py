"""The chapters of findings, and of the method with its assumptions."""

from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import Column, Story, chapter, item, section, table, text
from cutline.engine.text.formatting import format_duration
from cutline.engine.text.translation import N_, tr

_METHOD = N_(
    "The figures follow the minimal cut set method of IEEE 493, as applied to cellular network "
    "data centres by Strydom (2014). A cut set is a set of failures that together cut the supply "
    "to a point. What is supplied changes with the time since a failure, as generators start, "
    "switches are worked and batteries run out, so each cut set has a timeline."
)
_FORMULAS = (
    N_(
        "A failure mode of rate λ a year and repair time r hours has q = λr / (8760 + λr) and w = "
        "λ(1 − q). A failure on demand has its probability as q, and w = 0. A generator's is "
        "multiplied by 1 + n·r / 8760, for n utility outages a year."
    ),
    N_(
        "A cut set begins f times a year: for each member, its w times the q of the others, "
        "summed. It lasts r = 1 / Σ(1 / r of each member)."
    ),
    N_(
        "A spell without supply from a to b hours after the failure adds f·exp(−a / r) "
        "interruptions a year, each of min(b − a, r) hours. A stoppage that a smaller cut set has "
        "begun counts once."
    ),
    N_(
        "A point's figures are the sums over all its cut sets, of every order. Availability is 1 "
        "− downtime / 8760."
    ),
    N_(
        "A single point of failure is a component or common cause that cuts the supply alone, in "
        "at least 1% of its failures."
    ),
)
_LIMITS = (
    N_("Failure rates are constant, and outage times exponential."),
    N_("Failures are independent, apart from the common causes that are declared."),
    N_(
        "The members of a cut set share one clock, and batteries and tanks are full when called on."
    ),
    N_("Protection always clears a fault. There is no planned maintenance and no load shedding."),
    N_(
        "Ratings enter the figures only where generators or converters feed a bus in parallel. "
        "The capacity review finds other overloads, and flags the figures that they affect."
    ),
    N_("A component with no failure figures never fails."),
    N_("The figures serve to compare designs. They guarantee nothing."),
)


def findings_chapter(brief: ReportData, title: str) -> Story:
    rows = [(tr(f.severity).capitalize(), f.message) for f in brief.analysis.findings]
    return [*chapter(title), *table([Column(tr("Kind"), 56), Column(tr("Finding"))], rows)]


def assumptions_chapter(brief: ReportData, title: str) -> Story:
    settings = brief.design.settings
    own = (
        tr(
            "Switching by hand takes {switching_s}, unless a device has a time.",
            switching_s=format_duration(settings.switching_s),
        ),
        tr(
            "A gap of up to {tolerance_s} is no interruption, unless a bus or load has its own "
            "tolerance.",
            tolerance_s=format_duration(settings.tolerance_s),
        ),
    )
    return [
        *chapter(title),
        text(tr(_METHOD)),
        *(item("•", tr(formula)) for formula in _FORMULAS),
        *section(tr("Assumptions and limits")),
        *(item("•", limit) for limit in (*own, *map(tr, _LIMITS))),
    ]
