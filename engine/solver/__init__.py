"""From fault trees to cut sets and figures."""
