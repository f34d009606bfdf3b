"""What happens, moment by moment, after failures that the engineer chooses."""
