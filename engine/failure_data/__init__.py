"""Where failure data comes from: the part library, grid surveys and outage records."""
