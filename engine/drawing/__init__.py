"""Drawings as lists of shapes, for any painter."""
