"""What an add-in or an extension was built for, so that `storcap doctor` can tell if it is stale."""

import hashlib
import json
import sys
from dataclasses import asdict
from pathlib import Path

from storcap_xl import __version__
from storcap_xl.frozen import frozen
from storcap_xl.macros import COMMANDS
from storcap_xl.udfs import FUNCTIONS
from storcap_xl.udfs.safe_xlwings import xw

# -P keeps the current folder, often the workbook's, off the module path; -E ignores PYTHONPATH,
# which LibreOffice sets for its own Python. Unlike -I, they allow a "pip install --user".
PYTHON_FLAGS = ("-E", "-P")
# Code that installing copies out of the package, and that must match the rest.
_COPIED = ("excel/*.bas", "excel/storcap.*", "calc/extension/*.py")


@frozen
class Stamp:
    python: str
    xlwings: str
    storcap: str
    interface: str

    @classmethod
    def here(cls) -> "Stamp":
        offered = [function.syntax for function in FUNCTIONS.values()] + list(COMMANDS)
        for pattern in _COPIED:
            sources = sorted(Path(__file__).parent.glob(pattern))
            offered += [source.read_text("utf-8") for source in sources]
        interface = hashlib.sha256(" ".join(offered).encode()).hexdigest()[:12]
        return cls(sys.executable, xw.__version__, __version__, interface)

    @classmethod
    def read(cls, text: str | bytes) -> "Stamp | None":
        try:
            fields = json.loads(text)
            return cls(*(fields[name] for name in ("python", "xlwings", "storcap", "interface")))
        except (ValueError, KeyError, TypeError):
            return None

    def text(self) -> str:
        return json.dumps(asdict(self))

    def staleness(self) -> str:
        """Empty if it suits this Python."""
        here = Stamp.here()
        if self.python != here.python:
            return f"was built for another Python, {self.python}"
        if self.xlwings != here.xlwings:
            return f"was built for xlwings {self.xlwings}, and this Python has {here.xlwings}"
        return "" if self == here else "was built by another version of StorCap"
