"""Sizing a plant of identical units."""
