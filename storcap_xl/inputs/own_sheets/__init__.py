"""A template's own sheets: the choices made on Mapping, and an export as its data sheet holds it."""
