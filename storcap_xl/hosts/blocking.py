"""Telling a file that Windows has blocked from a damaged one, and saying what still works.

The installer uses this before any package is there.
"""

import sys

from storcap_xl.hosts import registry
from storcap_xl.hosts.finding import START_AFRESH, Finding

ASK_IT = (
    "Only your IT department can allow it: send them these lines, and it.md from StorCap's manual.\n"
    "Meanwhile quick.xlsx, in the download's workbooks folder, works with nothing installed."
)
USE_THE_COMMAND_LINE = (
    "The command line works too. In Command Prompt, in your StorCap folder, run\n"
    "    storcap new items plan.xlsm\n"
    "then fill in and save that workbook, and run\n"
    "    storcap size plan.xlsm --report report.xlsx"
)

_APP_CONTROL = "an App Control for Business policy"
# Each blocker's error codes in winerror.h, and words from its messages in English.
_SIGNS = {
    _APP_CONTROL: (
        (577, 4551, 4556, 4557, 4558, 4559, 4580, 4581, 4582),
        ("Application Control policy", "Device Guard"),
    ),
    "AppLocker or a software restriction policy": ((786, 1260), ("blocked by group policy",)),
    "the antivirus program": ((225, 226), ("contains a virus",)),
}
_ACCESS_DENIED = 5


def _local_message(code: int) -> str:
    """In this Windows' language: a failed import gives the message, but not the code."""
    if sys.platform != "win32":
        return ""
    try:
        import ctypes
    except ImportError:  # it may itself be blocked
        return ""
    message = ctypes.FormatError(code)
    return "" if message == "<no description>" else " ".join(message.split()).rstrip(".")


def _smart_app_control_is_on() -> bool:
    policy = registry.values_of(registry.MACHINE, r"SYSTEM\CurrentControlSet\Control\CI\Policy")
    return policy.get("verifiedandreputablepolicystate") == "1"


def blocker_in(said: str) -> str:
    """What has blocked a file, going by the text of a failure. Empty if nothing has.

    >>> blocker_in("OSError: [WinError 1260] Ce programme est bloqué")
    'AppLocker or a software restriction policy'
    """
    said = " ".join(said.split())
    for blocker, (codes, english) in _SIGNS.items():
        signs = [*english, *map(_local_message, codes), *(f"[WinError {code}]" for code in codes)]
        if any(sign and sign in said for sign in signs):
            if blocker == _APP_CONTROL and _smart_app_control_is_on():
                return "Smart App Control"
            return blocker
    return ""


def blocker_of_start(said: str) -> str:
    """As `blocker_in`, for a program that did not start. There, a plain refusal is a block too."""
    signs = [f"[WinError {_ACCESS_DENIED}]", _local_message(_ACCESS_DENIED)]
    if any(sign and sign in said for sign in signs):
        return "security software, such as one of Microsoft Defender's rules"
    return blocker_in(said)


def blocked_text(blocker: str) -> str:
    return f"It is blocked by {blocker}, so installing it again will not help."


def advice_for(said: str) -> str:
    """What to do about a failure of StorCap's Python, after which no command can run."""
    blocker = blocker_in(said)
    return f"{blocked_text(blocker)}\n{ASK_IT}" if blocker else START_AFRESH


def excel_fault(text: str) -> Finding:
    """The finding for a failure of a part that only Excel needs."""
    if blocker := blocker_in(text):
        return kept_from_excel(f"{text}\n{blocked_text(blocker)}")
    return Finding(text, START_AFRESH)


def kept_from_excel(text: str) -> Finding:
    return Finding(text, f"{ASK_IT}\n{USE_THE_COMMAND_LINE}", blocked=True)
