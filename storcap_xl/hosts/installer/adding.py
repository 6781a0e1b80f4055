"""Run in a new installation once it is in its place: `storcap install`, and then `doctor`."""

import io
import sys

from storcap_xl.disk.failures import report
from storcap_xl.hosts.finding import exit_code


def add_and_examine() -> int:
    from storcap_xl.hosts import setup

    findings = [*setup.install(), *setup.examine()]
    for finding in dict.fromkeys(findings):  # both can find the same
        print(finding)
    return exit_code(findings)


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):  # an old console cannot show every folder's name
        sys.stdout.reconfigure(errors="replace")
    try:
        sys.exit(add_and_examine())
    except Exception as error:
        sys.exit(report("Adding a new installation", error))
