"""The chapter of findings, and the chapter on the method and its assumptions."""

from cutline.engine.report.chapters.site_rules import site_limits, site_rules
from cutline.engine.report.data import ReportData
from cutline.engine.report.layout.blocks import (
    Column,
    Story,
    chapter,
    list_item,
    section,
    table,
    text,
)
from cutline.engine.text.formatting import format_duration
from cutline.engine.text.translation import N_, tr

_METHOD = N_(
    "The results are calculated by the minimal cut set method of IEEE 493, as Strydom (2014) "
    "applied it to the data centres of cellular networks. A cut set is a combination of failures "
    "that together interrupt the supply to a study point (a busbar, a load or a group). The supply "
    "changes with the time since a failure, as generators start, switches operate and batteries "
    "run out. Each cut set therefore has a timeline."
)
_FORMULAS = (
    N_(
        "A failure mode with a failure rate of λ a year and a repair time of r hours has the "
        "probability q = λr / (8760 + λr) and the frequency w = λ(1 − q). For a failure on demand, "
        "q is its given probability and w = 0. For a generator, that probability is multiplied by "
        "1 + n·r / 8760, where n is the number of grid outages a year."
    ),
    N_(
        "A cut set occurs f times a year. To find f, the w of each member is multiplied by the q "
        "of all the other members, and these products are added. The cut set lasts "
        "r = 1 / Σ(1 / r of each member) hours."
    ),
    N_(
        "If a cut set leaves a point without supply from a to b hours after the failure, it adds "
        "f·exp(−a / r) interruptions a year, each of min(b − a, r) hours. An interruption that a "
        "smaller cut set has already started is counted only once."
    ),
    N_(
        "The results of a point are the sums over all its cut sets, of every order. Availability "
        "is 1 − (downtime in hours a year) / 8760."
    ),
    N_(
        "A single point of failure is a component or common cause whose failure alone interrupts "
        "the supply, in at least 1% of its failures or at least once in 100 years."
    ),
)
_LIMITS = (
    N_(
        "Failure rates are constant. The durations of repairs and grid outages are exponentially "
        "distributed."
    ),
    N_("Failures are independent, apart from the common causes that are declared."),
    N_(
        "The members of a cut set share one clock: all times are measured from the failure that "
        "completes the cut set."
    ),
    N_("Batteries and fuel tanks are full when they are needed."),
    N_(
        "A supply that is too small for the loads that depend on it counts as no supply. This "
        "finds only certain overloads. The capacity review finds others, and marks their results."
    ),
    N_("A component with no failure data is assumed never to fail."),
    N_("The results are for comparing designs. They are not a guarantee."),
)


def findings_chapter(data: ReportData, title: str) -> Story:
    """Return the chapter that lists every error, warning and note about the design."""
    columns = [Column(tr("Severity"), 56), Column(tr("Finding"))]
    rows = [(tr(finding.severity).capitalize(), finding.text) for finding in data.analysis.findings]
    return [*chapter(title), *table(columns, rows)]


def assumptions_chapter(data: ReportData, title: str) -> Story:
    """Return the chapter that states the method, its formulas and its limits."""
    settings = data.design.settings
    from_settings = (
        tr(
            "Manual switching takes {duration}, unless a device has its own operating time.",
            duration=format_duration(settings.switching_s),
        ),
        tr(
            "A loss of supply of up to {duration} is not counted as an interruption, unless the "
            "busbar or load has its own ride-through time.",
            duration=format_duration(settings.tolerance_s),
        ),
    )
    return [
        *chapter(title),
        text(tr(_METHOD)),
        *(list_item(tr(formula)) for formula in _FORMULAS),
        *(list_item(rule) for rule in site_rules(data)),
        *section(tr("Assumptions and limits")),
        *(list_item(assumption) for assumption in from_settings),
        *(list_item(limit) for limit in site_limits(data.design)),
        *(list_item(tr(limit)) for limit in _LIMITS),
    ]
