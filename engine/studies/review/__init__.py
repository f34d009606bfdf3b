"""The design review: Tier tests, capacity, guidelines, costs and advice."""
