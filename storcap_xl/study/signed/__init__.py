"""A signed plan: `signing.py` takes it from a study, `fitting.py` checks that a later run can be
held against it, `happening.py` takes out the planned changes that have happened, and `holding.py`
works out what has moved since, and why."""
