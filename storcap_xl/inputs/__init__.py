"""Cells and files to checked items, histories and settings. Knows no host."""
