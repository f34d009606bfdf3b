"""The design file on disk: reading, safe writing, backups and the examples."""
