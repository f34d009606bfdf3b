"""The pages, tables and frames that the chapters are set in."""
