"""Edits to the drawing: placing, moving, wiring and copying."""
