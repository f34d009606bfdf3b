"""The single-line diagram and the logic diagram as lists of shapes."""
