"""Mission reliability: the chance of no interruption when nothing is repaired."""
