"""Which kinds of Windows Python can serve Excel. The installer uses this before any package is there."""

import sys
import sysconfig

GET_PYTHON = (
    "StorCap's download for Windows brings its own Python, and is the easiest way. "
    "Or on https://www.python.org/downloads/windows/ choose Python 3.15's "
    '"Windows installer (64-bit)", and run it. Neither needs administrator rights.'
)


def unsuitability() -> str:
    """What is wrong with this Python for Excel on Windows. Empty if nothing is."""
    if "\\windowsapps\\" in sys.base_prefix.lower():
        return "is the Microsoft Store's Python, whose files and COM server are hidden from Excel"
    kind = {"win-arm64": "an ARM64", "win32": "a 32-bit"}.get(sysconfig.get_platform())
    if kind:
        return f"is {kind} Python, for which xlwings has no DLL. A 64-bit (x64) one suits any Excel"
    return ""
