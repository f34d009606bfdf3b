"""Checks a design against the rules of good practice in Strydom (2014), section 3.2."""

from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.studies.review.guidelines.autonomy import check_batteries, check_fuel
from cutline.engine.studies.review.guidelines.common_causes import check_common_causes
from cutline.engine.studies.review.guidelines.cords import check_cords
from cutline.engine.studies.review.guidelines.guideline import Guideline
from cutline.engine.studies.review.guidelines.standby import check_normal_supply, check_running_time
from cutline.engine.studies.review.guidelines.voltages import check_voltages

_CHECKS = (
    check_cords,
    check_common_causes,
    check_batteries,
    check_fuel,
    check_normal_supply,
    check_running_time,
    check_voltages,
)


def check_guidelines(system: PowerSystem) -> list[Guideline]:
    """Return the guidelines that a design breaks. It recurses, so call it with a deep stack."""
    return [guideline for check in _CHECKS for guideline in check(system)]
