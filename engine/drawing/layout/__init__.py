"""Positions for a design that has none: sources at the top, each branch a column."""
