"""Questions asked of a design beyond its results. Each has a folder, and a line in `registry`."""
