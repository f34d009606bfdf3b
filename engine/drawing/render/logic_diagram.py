"""A fault tree as shapes. It reads from the top event on the left to the events on the right."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from cutline.engine.drawing.text_metrics import bounds, wrapped
from cutline.engine.fault_tree.events import Event
from cutline.engine.fault_tree.gates import Op
from cutline.engine.solver.results import PhaseTree, TreeGate
from cutline.engine.text.formatting import headed, short
from cutline.engine.text.translation import tr
from cutline.symbols import gates
from cutline.symbols.shapes import Align, Box, Circle, Ink, Pen, Placement, Rect, Shape, Text, line

TEXT_SIZE, SMALL_SIZE = 9.5, 9
COLUMN, ROW = 178, 46
_NAME_WIDTH, _EVENT_WIDTH, _LEADING = 112, 150, 11.5
_THIN = Pen(width=1.1)


@dataclass
class LogicSheet:
    """The part of a tree under one gate, which is at `top_y`; and where each event is drawn.

    `parent` is the number, from 1, of the part that it continues; 0 for the first.
    """

    letter: str = "A"
    parent: int = 0
    shapes: list[Shape] = field(default_factory=list)
    events: list[tuple[Rect, int]] = field(default_factory=list)
    rows: int = 0
    top_y: float = 0


def gate_rule(gate: TreeGate) -> str:
    """ "OR", "AND", or how many inputs must fail."""
    if gate.op is not Op.VOTE:
        return tr("OR") if gate.op is Op.OR else tr("AND")
    if set(gate.weights) == {1}:
        return tr("{threshold} of {count}", threshold=gate.threshold, count=len(gate.inputs))
    return f"> {short(gate.threshold / 1000, 4)} kVA"


def logic_sheets(
    tree: PhaseTree, events: Mapping[int, Event], depth: int, rows: int
) -> list[LogicSheet]:
    """Sheets of at most `depth` gates across and `rows` lines down.

    A triangle stands for a gate that is drawn elsewhere: earlier, or as a sheet of its own.
    A gate with more inputs than `rows` continues on further sheets.
    """
    return _Drawer(tree, events, depth, rows).sheets() if tree.gates else []


def part_caption(sheet: LogicSheet, number: int, parts: int) -> list[Shape]:
    """Above a part of a diagram that has several."""
    box = bounds(sheet.shapes)
    words = tr(
        "Part {number} of {parts}: gate {letter}", number=number, parts=parts, letter=sheet.letter
    )
    return (
        [Text(box.left, box.top - 12, words, TEXT_SIZE, Ink.ACCENT, bold=True)] if parts > 1 else []
    )


def key_plan(sheets: Sequence[LogicSheet]) -> list[Shape]:
    """How the parts hang together: each is joined to the one that it continues."""
    shapes: list[Shape] = []
    free_row = count()

    def place(number: int, column: int) -> float:
        children = [n for n, sheet in enumerate(sheets, 1) if sheet.parent == number]
        rows = [place(child, column + 1) for child in children]
        x, y = 59 * column, rows[0] if rows else 20 * next(free_row)
        shapes.extend(
            line((x + 47, y), (x + 53, y), (x + 53, r), (x + 59, r), pen=_THIN) for r in rows
        )
        shapes.append(Box(Rect(x, y - 8, x + 47, y + 8), Pen(fill=Ink.TINT, width=0.9), 2))
        words = headed(number, sheets[number - 1].letter)
        shapes.append(Text(x + 23.5, y, words, SMALL_SIZE, align=Align.CENTRE))
        return y

    place(1, 0)
    return shapes


def _reference(part: int, x: float, y: float) -> Text:
    return Text(x + 1, y + 20, tr("part {part}", part=part), SMALL_SIZE, Ink.ACCENT, Align.CENTRE)


class _Drawer:
    def __init__(self, tree: PhaseTree, events: Mapping[int, Event], depth: int, rows: int) -> None:
        self._gates, self._events, self._depth, self._rows = tree.gates, events, depth, rows
        self._claimed, self._queue = {"A"}, [("A", 0, 0)]
        self._part, self._part_of = 0, dict[str, int]()
        self._transfers: list[tuple[LogicSheet, int, str, float, float]] = []
        self._sheet, self._spare = LogicSheet(), 0

    def sheets(self) -> list[LogicSheet]:
        sheets = []
        for place, (letter, first, parent) in enumerate(self._queue):
            self._part = place + 1
            gate = self._gates[letter]
            inputs = gate.inputs[first : first + self._rows]
            if first + self._rows < len(gate.inputs):
                self._queue.insert(place + 1, (letter, first + self._rows, self._part))
            self._sheet, self._spare = LogicSheet(letter, parent), self._rows - len(inputs)
            y = self._sheet.top_y = self._gate(gate, inputs, 0, continued=first > 0)
            if letter != "A" or first:
                self._sheet.shapes.append(line((-12, y), (0, y), pen=_THIN))
                self._triangle(letter, -25, y)
                self._sheet.shapes.append(_reference(parent, -25, y))
            sheets.append(self._sheet)
        for sheet, part, letter, x, y in self._transfers:
            if self._part_of[letter] != part:
                sheet.shapes.append(_reference(self._part_of[letter], x, y))
        return sheets

    def _gate(
        self, gate: TreeGate, inputs: tuple[str | int, ...], column: int, continued: bool = False
    ) -> float:
        """Draws a gate with what is under it, and returns the height of its output."""
        left, shapes = column * COLUMN, self._sheet.shapes
        self._part_of.setdefault(gate.letter, self._part)
        heights = [self._input(item, column + 1) for item in inputs]
        y, x = (heights[0] + heights[-1]) / 2, left + _NAME_WIDTH + 8 + gates.REACH
        spine = left + COLUMN - 12
        shapes.append(line((left + _NAME_WIDTH, y), (spine, y), pen=_THIN))
        shapes.append(line((spine, heights[0]), (spine, heights[-1]), pen=_THIN))
        shapes += (line((spine, h), (left + COLUMN, h), pen=_THIN) for h in heights)
        self._name(
            gate.label + (tr(" (continued)") if continued else ""), left, y, _NAME_WIDTH, Ink.TINT
        )
        shapes.append(Placement(x, y).shape(gates.AND if gate.op is Op.AND else gates.OR))
        shapes.append(
            Text(
                x + 1,
                y,
                gate.letter,
                11 if len(gate.letter) < 2 else 9.5,
                align=Align.CENTRE,
                bold=True,
            )
        )
        shapes.append(Text(x + 2, y + 22, gate_rule(gate), SMALL_SIZE, Ink.MUTED, Align.CENTRE))
        return y

    def _input(self, item: str | int, column: int) -> float:
        left = column * COLUMN
        if isinstance(item, str) and item not in self._claimed:
            self._claimed.add(item)
            gate = self._gates[item]
            if column < self._depth and len(gate.inputs) - 1 <= self._spare:
                self._spare -= len(gate.inputs) - 1
                return self._gate(gate, gate.inputs, column)
            self._queue.append((item, 0, self._part))
        y = self._sheet.rows * ROW
        self._sheet.rows += 1
        if isinstance(item, str):
            self._triangle(item, left + 11, y)
            self._transfers.append((self._sheet, self._part, item, left + 11, y))
            self._words(self._gates[item].label, left + 30, y, _EVENT_WIDTH - 30, Align.LEFT)
        else:
            size = 10.5 if item < 100 else SMALL_SIZE
            self._sheet.shapes += [
                Circle(left + 12, y, 12, Pen(width=1.3)),
                Text(left + 12, y, str(item), size, align=Align.CENTRE, bold=item < 1000),
            ]
            self._words(self._events[item].name, left + 30, y, _EVENT_WIDTH - 30, Align.LEFT)
            self._sheet.events.append((Rect(left - 2, y - 18, left + _EVENT_WIDTH, y + 18), item))
        return y

    def _triangle(self, letter: str, x: float, y: float) -> None:
        self._sheet.shapes += [
            Placement(x, y).shape(gates.TRANSFER),
            Text(
                x + 4,
                y,
                letter,
                TEXT_SIZE if len(letter) < 2 else SMALL_SIZE,
                align=Align.CENTRE,
                bold=len(letter) < 2,
            ),
        ]

    def _name(self, text: str, left: float, y: float, width: float, fill: Ink) -> None:
        half = 4 + _LEADING * len(wrapped(text, TEXT_SIZE, width - 8, 3)) / 2
        self._sheet.shapes.append(
            Box(Rect(left, y - half, left + width, y + half), Pen(fill=fill, width=0.9), 2)
        )
        self._words(text, left + width / 2, y, width - 8, Align.CENTRE)

    def _words(self, text: str, x: float, y: float, width: float, align: Align) -> None:
        lines = wrapped(text, TEXT_SIZE, width, 3)
        top = y - _LEADING * (len(lines) - 1) / 2
        self._sheet.shapes += (
            Text(x, top + _LEADING * i, words, TEXT_SIZE, align=align)
            for i, words in enumerate(lines)
        )
