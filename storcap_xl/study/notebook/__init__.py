"""A study in a notebook: its first page, its tables as DataFrames and its charts in matplotlib."""
