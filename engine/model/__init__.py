"""The design, its component kinds and their rules."""
