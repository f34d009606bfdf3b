"""What is kept on this computer between runs: preferences, theme, the user's parts and the log."""
