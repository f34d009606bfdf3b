"""What is kept on this computer between runs: preferences, theme and own parts."""
