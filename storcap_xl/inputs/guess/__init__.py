"""Grids to a draft mapping, with the evidence for each row. Nothing else reads a header's words."""
