"""The mathematics, on numpy and SciPy alone: `items` and `history` give a `need`, for a `building`."""
