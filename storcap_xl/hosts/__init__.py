"""The spreadsheets that StorCap runs in: add-in builders, installers and workbook adapters."""
