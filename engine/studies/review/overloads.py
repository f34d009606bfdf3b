"""An overload that the capacity review finds, and the words for it."""

from dataclasses import dataclass

from cutline.engine.fault_tree.contingencies import Contingency, Failure
from cutline.engine.text.formatting import format_list, format_number, format_significant_percent
from cutline.engine.text.translation import N_, tr


@dataclass(frozen=True)
class Overload:
    """`components` that together must carry `kva`, over their rating, from `time_s` on."""

    components: tuple[str, ...]
    rating_kva: float
    kva: float
    only_by_losses: bool
    """Whether the demand alone, without the losses, would be within the rating."""
    utilities_off: bool
    failures: Contingency
    """What has failed, besides any grid outage."""
    time_s: float
    points: tuple[str, ...]
    """The busbars, loads and groups that these components supply."""
    is_loss_of_supply: bool = False
    """Whether the results count the state as a loss of supply. If not, they rely on this path."""

    @property
    def when(self) -> str:
        """The state in which it occurs, as a phrase: "with G1 unavailable"."""
        if self.failures:
            return format_list([self._describe_state(failure) for failure in self.failures])
        if self.utilities_off:
            return tr("during a grid outage")
        return tr("in normal operation")

    @property
    def excess(self) -> str:
        """How far the load is over the rating, for a table: "300 kVA (60%)"."""
        if self.only_by_losses:
            return tr("{excess} kVA ({percent}), through losses alone", **self._excess_values())
        return tr("{excess} kVA ({percent})", **self._excess_values())

    def _excess_values(self) -> dict[str, str]:
        excess_kva = self.kva - self.rating_kva
        return {
            "excess": format_number(excess_kva),
            "percent": format_significant_percent(excess_kva / self.rating_kva),
        }

    def _describe_state(self, failure: Failure) -> str:
        if failure.effect.has_fault_zone:
            grid_on = N_("with a short circuit in {tag}")
            grid_off = N_("with a short circuit in {tag} during a grid outage")
        else:
            grid_on = N_("with {tag} unavailable")
            grid_off = N_("with {tag} unavailable during a grid outage")
        return tr(grid_off if self.utilities_off else grid_on, tag=failure.tag)
