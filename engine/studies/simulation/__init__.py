"""Chronological Monte Carlo simulation. It shares the rules of supply, and no cut set."""
