"""From a design to events and gates, one fault tree for each phase."""
