"""Designs compared side by side."""
