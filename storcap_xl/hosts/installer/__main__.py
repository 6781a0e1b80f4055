"""Run by its path, from the downloaded folder.

--suitable      only judges this Python
--copy-python   installs a copy of this Python, which holds StorCap, as the download for Windows has it

Any Python 3 must be able to read this file.
"""

import sys
from pathlib import Path

SOURCE = Path(__file__).absolute().parents[3]


def suitable() -> bool:
    if sys.version_info < (3, 11):  # noqa: UP036
        return False
    import sysconfig
    from importlib.util import find_spec

    from storcap_xl.hosts.excel.interpreter import unsuitability

    free_threaded = sysconfig.get_config_var(
        "Py_GIL_DISABLED"
    )  # some packages have no wheel for it
    return bool(find_spec("ensurepip")) and not free_threaded and not unsuitability()


if __name__ == "__main__":
    sys.path.insert(0, str(SOURCE))
    if sys.argv[1:] == ["--suitable"]:
        sys.exit(0 if suitable() else 1)
    from storcap_xl.hosts.installer.steps import main

    sys.exit(main(None if sys.argv[1:] == ["--copy-python"] else SOURCE))
