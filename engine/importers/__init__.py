"""Reads parts lists, outage logs and pasted cells, in the forms in which people save them.

A file is read in three steps. `cells` takes the cells out of a CSV or XLSX file; `spreadsheet`
finds the heading and the role of each column; `parts_list` or `outage_log` interprets the rows.
Nothing ambiguous is guessed: see `questions`.
"""
