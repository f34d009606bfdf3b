"""What the commands of `cutline-cli` share, those of the studies too. It is all in English."""
