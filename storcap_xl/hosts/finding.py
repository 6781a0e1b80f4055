"""One line of what `storcap install`, `uninstall` or `doctor` has to say."""

from storcap_xl.frozen import frozen

REINSTALL = "Run: storcap install"
START_AFRESH = (
    "Download StorCap and double-click Install StorCap in it, "
    "or install it with pip in a new virtual environment."
)
# How the installer's checks exit, when not with 0.
FAULTY, ONLY_BLOCKED = 1, 3


@frozen
class Finding:
    text: str
    remedy: str = ""  # only a fault has one
    blocked: bool = False  # by a policy of this PC, which installing again cannot mend

    def __str__(self) -> str:
        label = "POLICY" if self.blocked else "FAULT" if self.remedy else "ok"
        lines = [*self.text.splitlines(), *self.remedy.splitlines()]
        return f"{label:<7}" + "\n       ".join(lines)


def exit_code(findings: list[Finding]) -> int:
    faults = [finding for finding in findings if finding.remedy]
    if not faults:
        return 0
    return ONLY_BLOCKED if all(fault.blocked for fault in faults) else FAULTY
