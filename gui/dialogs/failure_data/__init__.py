"""The dialogs for failure data: the part library, grid surveys, and users' own spreadsheets."""
