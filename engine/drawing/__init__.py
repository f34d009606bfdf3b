"""Drawings as lists of shapes, which any painter can draw, and the edits and layout behind them.

A *cell* is a position in grid steps; a *point* is a position in drawing units. A *direction* is a
cell that is one step from the origin. A *tap* is a position along a busbar. A *segment* is a
straight part of a wire. A *fragment* is a small design that is copied from, or added to, another.
"""
