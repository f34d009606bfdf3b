"""The gates of a ring, whose nets can all feed each other. A loop never feeds itself."""

import logging
from collections.abc import Callable
from typing import Protocol

from cutline.engine.fault_tree.gates import FIRST_LEAF, TRUE, GateGraph, TooLargeError
from cutline.engine.fault_tree.power_system import PowerSystem
from cutline.engine.text.translation import tr

_log = logging.getLogger(__name__)

# The most gates for feeds that are built for one ring, by each of the two methods.
_PATH_BUDGET = 60_000
_SWEEP_BUDGET = 250_000
_NETS_SEARCHED_PER_GATE = 32  # A search through so many nets costs about as much as one gate.

NetLost = Callable[[int], int]
"""Gives the node that says that a net is without supply."""


class NetGate(Protocol):
    """The rule of supply for one net."""

    def __call__(self, net: int, start_lost: NetLost, *, partial: bool = False) -> int:
        """Build the net's gate from the nodes of the nets that feed it."""


class _TooManyPathsError(Exception):
    """A ring has too many paths to follow one by one."""


class RingLogic:
    """Applies `net_gate` round a ring. `net_lost` gives the nodes of the nets outside it."""

    def __init__(
        self, system: PowerSystem, graph: GateGraph, net_gate: NetGate, net_lost: NetLost
    ) -> None:
        self._system = system
        self._graph = graph
        self._net_gate = net_gate
        self._net_lost = net_lost

    def build(self, ring: frozenset[int]) -> dict[int, int]:
        """Build the gate of each net of a ring.

        Paths give trees that read better. A sweep stays small in a mesh, and settles at once when
        the leaves are constants.
        """
        meshes = self._system.rings.meshes
        has_leaves = self._graph.first_gate > FIRST_LEAF
        if has_leaves and ring not in meshes:
            try:
                return self._follow_paths(ring)
            except _TooManyPathsError:
                _log.debug("A ring of %d nets has too many paths: sweeping it instead", len(ring))
                meshes.add(ring)
        return self._sweep(ring)

    def _follow_paths(self, ring: frozenset[int]) -> dict[int, int]:
        """Trace each net's supply backwards, never through a net twice, as an engineer would."""
        rings = self._system.rings
        built: dict[tuple[int, frozenset[int]], int] = {}
        work = 0

        def lost(net: int, unvisited: frozenset[int]) -> int:
            nonlocal work
            unvisited = rings.able_to_feed(net, unvisited)
            work += len(unvisited) // _NETS_SEARCHED_PER_GATE + 1
            if work > _PATH_BUDGET:
                raise _TooManyPathsError

            def start_lost(start: int) -> int:
                if start not in ring:
                    return self._net_lost(start)
                if start in unvisited:
                    return lost(start, unvisited)
                return TRUE

            if (net, unvisited) not in built:
                work += len(self._system.network.feeds[net])
                left_out = (rings.upstream[net] & ring) - unvisited
                built[net, unvisited] = self._net_gate(net, start_lost, partial=bool(left_out))
            return built[net, unvisited]

        return {net: lost(net, ring) for net in sorted(ring)}

    def _sweep(self, ring: frozenset[int]) -> dict[int, int]:
        """Start with every net of a mesh dead, and let power spread, back and forth.

        Each round makes another net live, or is the last.
        """
        lost = dict.fromkeys(sorted(ring), TRUE)

        def start_lost(start: int) -> int:
            return lost[start] if start in ring else self._net_lost(start)

        feed_count = sum(len(self._system.network.feeds[net]) for net in ring)
        for rounds_done in range(len(ring)):
            if rounds_done * feed_count > _SWEEP_BUDGET:
                raise TooLargeError(
                    tr("{count:,} busbars and junctions can all feed each other.", count=len(ring))
                )
            before = dict(lost)
            for net in sorted(ring, reverse=rounds_done % 2 == 1):
                lost[net] = self._net_gate(net, start_lost)
            if lost == before:
                break
        return lost
