"""The objects that act on the open design: files, autosave, analysis and exports."""
