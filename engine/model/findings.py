"""Findings: what to tell the engineer about a design that is valid but may not be as intended."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    """How serious a finding is, worst first.

    An error means that some study point has no results, or none that can be trusted.
    """

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Finding:
    """One remark on a design.

    `code` identifies the check, for scripts, and `components` holds the tags concerned. `message`
    names the component, and says what is wrong and what to do.
    """

    severity: Severity
    code: str
    components: tuple[str, ...]
    message: str


def sort_by_severity(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Sort findings by severity. Those of the same severity keep their order."""
    return tuple(sorted(findings, key=lambda finding: list(Severity).index(finding.severity)))
