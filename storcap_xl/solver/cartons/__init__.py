"""Cartons on a pallet: how many in a layer (Ti), and how many layers (Hi)."""
