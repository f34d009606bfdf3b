"""Widgets and prompts that the panels and dialogs share."""
