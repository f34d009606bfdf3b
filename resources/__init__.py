"""Fonts, the part library and the examples that ship with the program."""

from pathlib import Path

FOLDER = Path(__file__).parent
FONT = FOLDER / "fonts" / "DejaVuSans.ttf"
BOLD_FONT = FOLDER / "fonts" / "DejaVuSans-Bold.ttf"
FONT_WIDTHS = FOLDER / "fonts" / "widths.json"
PARTS = FOLDER / "data" / "parts.csv"
EXAMPLES = FOLDER / "examples"
