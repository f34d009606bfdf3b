"""Measuring text in the bundled font, which screen and paper share."""

import contextlib
import json
from collections.abc import Iterable
from functools import cache, lru_cache

from cutline import resources
from cutline.engine.text.formatting import one_line
from cutline.symbols.shapes import Box, Circle, Line, Rect, Shape, Text, around, united


@cache
def font_name(bold: bool = False) -> str:
    """The font's name in reportlab, which is loaded and told of it on first use."""
    from reportlab.pdfbase import pdfmetrics, ttfonts

    name, path = ("DejaVu-Bold", resources.BOLD_FONT) if bold else ("DejaVu", resources.FONT)
    pdfmetrics.registerFont(ttfonts.TTFont(name, str(path)))
    return name


@cache
def _latin_widths(bold: bool) -> dict[str, int]:
    """The fonts' own figures for Latin-1, from the space on, in 2048ths of the size.

    Loading the fonts in reportlab would add a fifth of a second to the editor's start.
    """
    widths = json.loads(resources.FONT_WIDTHS.read_bytes())["bold" if bold else "regular"]
    return {chr(code): width for code, width in enumerate(widths, ord(" "))}


@lru_cache(maxsize=100_000)
def text_width(text: str, size: float, bold: bool = False) -> float:
    with contextlib.suppress(KeyError):
        return sum(map(_latin_widths(bold).__getitem__, text)) * size / 2048
    from reportlab.pdfbase import pdfmetrics

    return float(pdfmetrics.stringWidth(text, font_name(bold), size))


def fitted(text: str, size: float, width: float, bold: bool = False) -> str:
    """Users' text on one line, ending in … if it is wider than `width`."""
    text = one_line(text)
    if text_width(text, size, bold) <= width:
        return text
    text = text[: int(width)]
    while text and text_width(text + "…", size, bold) > width:
        text = text[:-1]
    return text + "…"


def wrapped(text: str, size: float, width: float, max_lines: int, bold: bool = False) -> list[str]:
    """Broken at spaces, or inside a word that is too long for a line."""
    lines: list[str] = []
    rest = " ".join(filter(None, one_line(text).split(" ")))
    while len(lines) < max_lines - 1 and text_width(rest, size, bold) > width:
        end = min(len(rest), int(4 * width / size))
        while end > 1 and text_width(rest[:end], size, bold) > width:
            end -= 1
        end = max(rest.rfind(" ", 0, end + 1), 0) or rest.rfind("-", 0, end) + 1 or end
        lines.append(rest[:end])
        rest = rest[end:].lstrip()
    return [*lines, fitted(rest, size, width, bold)]


def extent(shape: Shape) -> Rect:
    match shape:
        case Line():
            return around(shape.points).grown(shape.pen.width / 2)
        case Box():
            return shape.rect.grown(shape.pen.width / 2)
        case Circle():
            return Rect(shape.x, shape.y, shape.x, shape.y).grown(
                shape.radius + shape.pen.width / 2
            )
        case Text():
            width = text_width(shape.text, shape.size, shape.bold)
            left = shape.x - width * shape.align.value
            return Rect(left, shape.y - shape.size * 0.5, left + width, shape.y + shape.size * 0.55)


def bounds(shapes: Iterable[Shape]) -> Rect:
    return united([*map(extent, shapes)] or [Rect(0, 0, 0, 0)])
