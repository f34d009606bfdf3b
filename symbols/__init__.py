"""Shape primitives, and each symbol's geometry and terminals."""
