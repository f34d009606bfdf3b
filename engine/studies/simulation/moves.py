"""What follows when one leaf flips. A history meets few states, so each move is worked out once."""

from collections import defaultdict
from typing import NamedTuple

from cutline.engine.fault_tree.contingencies import bits_of
from cutline.engine.studies.simulation.machine import Machine

_MAX_KEPT = 3_000_000  # Entries in the moves' lists, and words in their states.


class State:
    __slots__ = ("leaves", "moves", "outputs")

    def __init__(self, leaves: int, outputs: int) -> None:
        self.leaves, self.outputs = leaves, outputs
        self.moves: dict[int, Move] = {}


class Move(NamedTuple):
    """Meters and points are known by their places. `full` are the meters that refill at once."""

    state: State
    stopped: list[int]
    full: list[int]
    charging: list[int]
    charged: list[int]
    started: list[int]
    draws: list[tuple[int, float]]
    lost: list[int]
    back: list[int]


class Moves:
    def __init__(self, machine: Machine) -> None:
        self.machine, self._kept = machine, 0
        self._states: dict[int, State] = {}
        self._drained, self._filled, self._cut = (
            defaultdict[int, list[int]](list) for _ in range(3)
        )
        self._resets: dict[int, int] = {}
        for place, meter in enumerate(machine.meters):
            self._drained[meter.drains].append(place)
            if not meter.wears:
                self._filled[meter.fills].append(place)
                self._resets[meter.leaf] = meter.fills
        self._flags = sum(1 << leaf for leaf in self._resets)
        for place, output in enumerate(machine.points.values()):
            self._cut[output].append(place)

    def first(self) -> Move:
        """Into the state of rest, from one in which no output is true."""
        return self._between(0, self._settled(self.machine.rest))

    def after(self, state: State, leaf: int) -> Move:
        if self._kept > _MAX_KEPT:
            for known in self._states.values():
                known.moves.clear()
            self._states, self._kept = {}, 0
        move = state.moves[leaf] = self._between(
            state.outputs, self._settled(state.leaves ^ 1 << leaf)
        )
        self._kept += (
            100
            + len(move.lost + move.back + move.started + move.stopped)
            + move.state.leaves.bit_length() // 32
        )
        return move

    def _settled(self, leaves: int) -> State:
        """With the leaves of the meters that are filling put back."""
        while leaves not in self._states:
            outputs, empty = (
                self.machine.signals.outputs(leaves),
                (leaves ^ self.machine.rest) & self._flags,
            )
            if back := sum(
                1 << leaf for leaf in bits_of(empty) if outputs >> self._resets[leaf] & 1
            ):
                leaves ^= back
            else:
                self._states[leaves] = State(leaves, outputs)
        return self._states[leaves]

    def _between(self, before: int, state: State) -> Move:
        move, meters = Move(state, [], [], [], [], [], [], [], []), self.machine.meters
        for output in bits_of(before ^ state.outputs):
            on = state.outputs >> output & 1
            (move.started if on else move.stopped).extend(self._drained.get(output, ()))
            (move.lost if on else move.back).extend(self._cut.get(output, ()))
            move.draws.extend(self.machine.draws.get(output, ()) if on else ())
            for place in self._filled.get(output, ()):
                if meters[place].refill_s:
                    (move.charging if on else move.charged).append(place)
                elif on:
                    move.full.append(place)
        return move
