"""Chronological Monte Carlo simulation. It uses the same rules of supply, but no cut sets."""
