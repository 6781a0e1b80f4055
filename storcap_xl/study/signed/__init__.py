"""A signed plan: `signing.py` takes it from a study, `fitting.py` checks that a later run can be
held against it, and `holding.py` works out what has moved since, and why."""
