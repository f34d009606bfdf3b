"""The manual. It is installed with the program, which shows it under Help."""
