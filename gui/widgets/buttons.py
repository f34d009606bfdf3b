"""Buttons, and rows of them."""

from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget


def make_tool_button(text: str, checkable: bool = False) -> QToolButton:
    """Create a compact button that shows text."""
    button = QToolButton()
    button.setText(text)
    button.setCheckable(checkable)
    return button


def side_by_side(*widgets: QWidget, fill: bool = False) -> QWidget:
    """Put widgets in one row, for a form. With `fill` they share its whole width.

    The row is a widget: if a form were given a bare layout, PySide and Qt would each delete what
    is in it.
    """
    row = QWidget()
    layout = QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    stretch = 1 if fill else 0
    for widget in widgets:
        layout.addWidget(widget, stretch)
    if not fill:
        layout.addStretch()
    return row
