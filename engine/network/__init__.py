"""The electrical network of a design: nets, feeds, directions, rings and parallel units."""
