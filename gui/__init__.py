"""The editor: everything that imports Qt."""
