"""Where failure figures come from: the library, grid surveys, and users' own sheets."""
