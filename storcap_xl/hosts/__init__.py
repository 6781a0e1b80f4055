"""The spreadsheets that StorCap runs in: add-in builders, installers and workbook adapters."""

import os

# The command and each host's process load this before numpy, and a user's own program does not.
# The matrices are small, and on a busy machine threads that wait for each other add seconds.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
