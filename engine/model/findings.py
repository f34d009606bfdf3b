"""Things to tell the engineer about a design that is valid but may not be what they meant."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    """Worst first. An error means that some point has no figures, or none to trust."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Finding:
    """`message` names the component, says what is wrong and what to do."""

    severity: Severity
    code: str
    components: tuple[str, ...]
    message: str


def worst_first(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    return tuple(sorted(findings, key=lambda finding: list(Severity).index(finding.severity)))
