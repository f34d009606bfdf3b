"""The worksheets of the XLSX workbook. Each module writes one step of the calculation."""
