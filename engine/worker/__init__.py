"""The editor's worker process and its jobs."""
