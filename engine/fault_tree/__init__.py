"""From a network to gates and events: one fault tree for each stage after a failure."""
