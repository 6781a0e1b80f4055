"""Run in a new installation before it replaces the working one. Says any faults, and exits so."""

import sys
import tempfile
from pathlib import Path

from storcap_xl.disk.failures import record
from storcap_xl.hosts.finding import exit_code


def rehearse() -> int | str:
    from storcap_xl.hosts import setup
    from storcap_xl.hosts.excel.setup import examine_windows
    from storcap_xl.hosts.excel.workbook import ADDIN_NAME

    python = setup.examine_python()
    if python.remedy:
        return python.text  # not even the command line would work
    with tempfile.TemporaryDirectory() as folder:
        findings = setup.write_only(Path(folder))
        if sys.platform == "win32":
            findings += examine_windows(Path(folder, ADDIN_NAME))
    for finding in findings:
        if finding.remedy:
            print(finding.text, file=sys.stderr)
    return exit_code(findings)


if __name__ == "__main__":
    try:
        sys.exit(rehearse())
    except Exception as error:
        sys.exit(record("Trying a new installation", error))
