"""Parts lists and outage logs, from CSV and XLSX files as people really save them."""
