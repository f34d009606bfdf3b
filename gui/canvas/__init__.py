"""The canvas, on which the user draws the single-line diagram."""
