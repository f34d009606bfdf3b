"""Describes an overload in whole sentences, for findings and counter-examples."""

from cutline.engine.studies.review.overloads import Overload
from cutline.engine.text.formatting import format_list, format_number, format_significant_percent
from cutline.engine.text.translation import N_, tr, trn

LOAD_DIGITS = 4
RATING_DIGITS = 5


def describe_state(overload: Overload) -> str:
    """Say when a path is overloaded, and how the results take it. At most one item has failed."""
    if overload.is_loss_of_supply:
        return tr(
            "The results count a supply as lost, because it is too small {when}.",
            when=overload.when,
        )
    if not overload.failures:
        if overload.utilities_off:
            return tr("The results rely on a path that is overloaded during a grid outage.")
        return tr("The results rely on a path that is overloaded in normal operation.")
    (failure,) = overload.failures
    if failure.effect.has_fault_zone:
        alone = N_("The results rely on a path that is overloaded if {tag} has a short circuit.")
        in_grid_outage = N_(
            "The results rely on a path that is overloaded if {tag} has a short circuit "
            "during a grid outage."
        )
    else:
        alone = N_("The results rely on a path that is overloaded if {tag} is unavailable.")
        in_grid_outage = N_(
            "The results rely on a path that is overloaded if {tag} is unavailable during a "
            "grid outage."
        )
    return tr(in_grid_outage if overload.utilities_off else alone, tag=failure.tag)


def describe_excess(overload: Overload) -> str:
    """Say what the overloaded components must carry, and by how much that exceeds their rating."""
    excess_kva = overload.kva - overload.rating_kva
    sentence = trn(
        len(overload.components),
        "{tags} must carry {load} kVA, which is {excess} kVA ({percent}) over its rating of "
        "{rating} kVA.",
        "{tags} must carry {load} kVA, which is {excess} kVA ({percent}) over their total rating "
        "of {rating} kVA.",
        tags=format_list(overload.components),
        load=format_number(overload.kva, LOAD_DIGITS),
        excess=format_number(excess_kva),
        percent=format_significant_percent(excess_kva / overload.rating_kva),
        rating=format_number(overload.rating_kva, RATING_DIGITS),
    )
    if overload.only_by_losses:
        return " ".join((sentence, tr("The excess is due to losses alone.")))
    return sentence
