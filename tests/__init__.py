"""What must be set before the tests import anything. Their own processes inherit it."""

import os
import sys

# Without bytecode, every process that a test starts would compile StorCap again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# Each core has a process of tests already, and a thread that waits for work keeps a core busy.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
