"""Solves fault trees: their minimal cut sets, and the results of each study point."""
