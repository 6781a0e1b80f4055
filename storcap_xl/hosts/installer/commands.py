"""Running one of the installer's commands, and saying why it failed."""

import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

from storcap_xl.disk.failures import record
from storcap_xl.errors import StorcapError
from storcap_xl.hosts.blocking import ASK_IT, blocked_text, blocker_in, blocker_of_start

_WITHOUT_NETWORK = (
    "StorCap's download for Windows needs no network. "
    "Otherwise try on another network, or ask your IT department for pip's settings."
)
# What pip says, and what that means. When it cannot reach its index it also says that it has found
# no version, so the order matters.
PIP_FAILURES = {
    r"No space left|not enough space": "The disk is full. Free 1 GB, and try again.",
    r"407 (Proxy|Client Error)|failed: 407|HTTP error 407": (
        f"Your company's proxy asks for a sign-in that the installer cannot give.\n{_WITHOUT_NETWORK}"
    ),
    r"CERTIFICATE_VERIFY_FAILED": (
        f"Python does not trust the certificate that this network shows.\n{_WITHOUT_NETWORK}"
    ),
    r"ProxyError|Tunnel connection failed": (
        f"Your company's proxy did not let the download through.\n{_WITHOUT_NETWORK}"
    ),
    r"connection broken|ConnectionError|timed out|hatchling \(from versions: none": (
        f"The packages are out of reach. Check the internet connection and any proxy.\n{_WITHOUT_NETWORK}"
    ),
    r"No matching distribution": (
        "A package was not found for this Python. Python 3.11 to 3.15 are known to work.\n"
        "StorCap's download for Windows has all that it needs."
    ),
}


def run(
    command: Sequence[str | Path], advice: str, known: dict[str, str] | None = None, allow: int = 0
) -> subprocess.CompletedProcess[str]:
    """Raises unless it exits with 0 or `allow`. `known` has better advice for some of its words."""
    try:
        done = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    except OSError as error:
        said = f"{command[0]} did not start: {error}"
        blocker = blocker_of_start(said)
        raise failure([said], _blocked(blocker) if blocker else advice) from None
    if done.returncode in (0, allow):
        return done
    record(f"Installing: {' '.join(map(str, command))}", StorcapError(done.stdout))
    raise explained(done.stdout, advice, known)


def failure(lines: list[str], advice: str) -> StorcapError:
    quoted = "".join(f"    {line}\n" for line in lines)
    return StorcapError(f"that step failed.\n{quoted}{advice}")


def _blocked(blocker: str) -> str:
    return f"{blocked_text(blocker)}\n{ASK_IT}"


def explained(said: str, advice: str, known: dict[str, str] | None = None) -> StorcapError:
    """With the line that shows the cause, which is often not among the last."""
    lines = [line.strip() for line in said.splitlines() if line.strip()]
    for line in reversed(lines):
        if blocker := blocker_in(line):
            return failure([line], _blocked(blocker))
    for pattern, meaning in (known or {}).items():
        for line in reversed(lines):
            if re.search(pattern, line):
                return failure([line], meaning)
    return failure(lines[-6:], advice)
