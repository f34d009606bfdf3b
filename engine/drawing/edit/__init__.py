"""Edits to the drawing: placing, moving, wiring and copying.

A design is immutable, so each edit returns a new one. Most take a `SpatialIndex`. One that is also
given a design brings the index up to date itself; otherwise the design is that of the index.
"""
