"""Escapes users' text, so that Qt shows it as typed and never reads it as markup."""

import html

from cutline.engine.text.formatting import to_single_line


def tooltip_html(text: str) -> str:
    """Return plain text as the HTML of a tooltip. Empty text gives no tooltip."""
    if not text:
        return ""
    escaped = html.escape(text).replace("\n", "<br>")
    return f"<qt>{escaped}</qt>"


def menu_text(text: str, max_length: int = 40) -> str:
    """Return text as one short line for a menu or button, where & would mark a shortcut key."""
    if len(text) > max_length:
        text = f"{text[:max_length]}…"
    return to_single_line(text).replace("&", "&&")
