"""Questions asked of a design beyond its figures."""
