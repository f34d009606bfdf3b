"""Users' parts lists, outage logs and pasted cells, from CSV and XLSX files as people save them."""
