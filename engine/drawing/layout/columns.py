"""Left to right: the order of the drops, and an x for each, in grid steps."""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache

from cutline.engine.drawing.geometry import symbol_of
from cutline.engine.drawing.layout.graph import Drop, Graph, Rail
from cutline.engine.drawing.render.labels import GAP, NOTE_SIZE, label_width, reference_words
from cutline.engine.drawing.text_metrics import text_width
from cutline.engine.model.design import Component
from cutline.engine.model.kinds import kind_of
from cutline.symbols.shapes import GRID

OVERHANG = 2
"""How far a busbar runs past its outer drops."""

_BETWEEN_RAILS = 2 * OVERHANG + 3


def height_of(component: Component) -> int:
    """With the lead to the next symbol."""
    return (
        4
        if kind_of(component).is_bus
        else 2 * round(-symbol_of(component).body.top / GRID + 0.1) + 1
    )


def tie_length(tie: Drop) -> int:
    """With room at each end for the label of a source or of a short busbar."""
    return sum(item_length(component) for component, _ in tie.items) + 8


def item_length(component: Component) -> int:
    """For a symbol on its side, with its label above it."""
    return max(height_of(component), math.ceil(label_width(component) / GRID) + 2)


def levels_of(drop: Drop) -> tuple[int, int]:
    """The levels that it hangs between. A utility's chain is long, and may rise to the top."""
    if drop.top:
        return drop.top.level, drop.bottom.level if drop.bottom else drop.top.level + 1
    if drop.bottom is None:
        return 0, 1
    rises = bool(drop.items) and kind_of(drop.items[0][0]).is_grid
    return 0 if rises else drop.bottom.level - 1, drop.bottom.level


def _reach(drop: Drop) -> tuple[int, int]:
    """The room that it takes to the left and to the right, badges and labels included."""
    left = right = 10.0
    for component, _ in drop.items:
        body = symbol_of(component).body
        left = max(left, 26 - body.left)
        right = max(right, min(body.right, 60) + GAP + label_width(component))
    if drop.refers:
        words = text_width(reference_words(drop.refers), NOTE_SIZE)
        right = max(right, (2 * GRID if drop.items else 0) + GAP + words) + GRID * bool(drop.items)
    if drop.bottom and drop.bottom.bus and drop is drop.bottom.ups[-1]:
        note = "0 of 0" if len(drop.bottom.ups) > 1 else ""
        right = max(right, GAP + label_width(drop.bottom.bus, note))
    return math.ceil(left / GRID - 0.4), math.ceil(right / GRID)


def drop_order(graph: Graph) -> list[Drop]:
    """Depth first from each source; a drop that meets another's subtree goes on that side."""
    tied: dict[Rail, list[Rail]] = defaultdict(list)
    for tie in graph.ties:
        if tie.top and tie.bottom:
            tied[tie.top].append(tie.bottom)
            tied[tie.bottom].append(tie.top)
    roots: dict[Drop | Rail, None] = {}
    found: set[Rail] = set()

    def find_roots(rail: Rail | None) -> None:
        if rail and rail not in found:
            found.add(rail)
            if not rail.ups:
                roots[rail] = None
            for drop in rail.ups:
                if drop.top is None:
                    roots.setdefault(drop)
            for other in (*(d.top for d in rail.ups), *(d.bottom for d in rail.downs), *tied[rail]):
                find_roots(other)

    tops = [drop for drop in graph.drops if drop.top is None]
    for drop in sorted(tops, key=lambda d: not d.items or not kind_of(d.items[0][0]).is_grid):
        roots.setdefault(drop)
        find_roots(drop.bottom)
    for rail in graph.rails:
        find_roots(rail)

    order: list[Drop] = []
    started: set[Rail] = set()
    leaning: dict[Rail, bool] = {}

    def leans_out(rail: Rail) -> bool:
        """Whether something under it has a tie, or a second parent."""
        if rail not in leaning:
            joins = bool(tied[rail]) or len({drop.top for drop in rail.ups} - {None}) > 1
            leaning[rail] = joins or any(leans_out(d.bottom) for d in rail.downs if d.bottom)
        return leaning[rail]

    @cache
    def has_tie(rail: Rail) -> bool:
        return bool(tied[rail]) or any(has_tie(d.bottom) for d in rail.downs if d.bottom)

    def meets_placed(rail: Rail, seen: set[Rail]) -> bool:
        if rail in seen or not leans_out(rail):
            return False
        seen.add(rail)
        if rail in started or not started.isdisjoint(tied[rail]):
            return True
        return any(meets_placed(drop.bottom, seen) for drop in rail.downs if drop.bottom)

    def side(drop: Drop) -> int:
        if drop.bottom is None or not leans_out(drop.bottom):
            return 0
        # A tie needs its two bars side by side; cords can pass underneath.
        pull = 2 if has_tie(drop.bottom) else 1
        return -pull if meets_placed(drop.bottom, set()) else pull

    def descend(rail: Rail | None) -> None:
        if rail and rail not in started:
            drops = sorted(rail.downs, key=side)
            started.add(rail)
            for drop in drops:
                order.append(drop)
                descend(drop.bottom)

    for root in roots:
        if isinstance(root, Drop):
            order.append(root)
        descend(root.bottom if isinstance(root, Drop) else root)
    return order


@dataclass(eq=False)
class _Fence:
    """Parts what one rail or passing drop takes up on a level from what comes next."""

    owner: Rail | Drop
    members: list[Drop] = field(default_factory=list)


def place_columns(graph: Graph, order: list[Drop]) -> dict[Drop, int]:
    """Pack to the left, then let feeds slide right to the middle of what they feed."""
    x: dict[Drop | _Fence, int] = {}
    to_right: dict[Drop | _Fence, list[tuple[Drop | _Fence, int]]] = defaultdict(list)
    last_in_gap: dict[int, Drop] = {}
    fence_at: dict[int, _Fence] = {}
    reach = {drop: _reach(drop) for drop in order}
    apart: dict[frozenset[object], int] = {
        frozenset((t.top, t.bottom)): tie_length(t) for t in graph.ties
    }

    def settle(item: Drop | _Fence, after: list[tuple[Drop | _Fence, int]]) -> None:
        x[item] = max((x[other] + distance for other, distance in after), default=0)
        for other, distance in after:
            to_right[other].append((item, distance))

    for drop in order:
        first, last = levels_of(drop)
        after: list[tuple[Drop | _Fence, int]] = []
        for gap in range(first, last):
            if before := last_in_gap.get(gap):
                after.append((before, reach[before][1] + reach[drop][0]))
            last_in_gap[gap] = drop
        owners: dict[int, Rail | Drop] = dict.fromkeys(range(first + 1, last), drop)
        owners.update((rail.level, rail) for rail in (drop.top, drop.bottom) if rail)
        for level, owner in owners.items():
            old = fence_at.get(level)
            if old is None or old.owner is not owner:
                fence_at[level] = _Fence(owner)
                tie = apart.get(frozenset((old.owner, owner)), 0) if old else 0
                bar = old.owner.bus if old and isinstance(old.owner, Rail) else None
                label = math.ceil(label_width(bar) / GRID) + OVERHANG + 3 if bar else 0
                room = max(_BETWEEN_RAILS, 2 * OVERHANG + tie, label)
                settle(fence_at[level], [(member, room) for member in (old.members if old else ())])
            fence_at[level].members.append(drop)
            after.append((fence_at[level], 0))
        settle(drop, after)

    def middle(drops: list[Drop]) -> int:
        return (min(map(x.__getitem__, drops)) + max(map(x.__getitem__, drops))) // 2

    for _ in range(3):
        wanted: dict[Drop, int] = {}
        for item in reversed(x):
            limit = min((x[other] - distance for other, distance in to_right[item]), default=None)
            if isinstance(item, _Fence):
                x[item] = x[item] if limit is None else limit
                continue
            if item not in wanted and item.bottom and item.bottom.downs:
                shift = middle(item.bottom.downs) - middle(item.bottom.ups)
                wanted.update((drop, x[drop] + shift) for drop in item.bottom.ups)
            target = wanted.get(item, x[item])
            if item.top and len(item.top.downs) == 1 and item.top.ups:
                target = max(target, middle(item.top.ups))
            x[item] = max(x[item], target if limit is None else min(target, limit))
    return {drop: x[drop] for drop in order}
