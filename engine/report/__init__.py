"""The PDF report, one module for each chapter."""
