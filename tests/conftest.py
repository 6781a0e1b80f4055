import functools
import gc
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
import typer
from hypothesis import HealthCheck, settings

from storcap_xl.cli import main
from tests.hosts.calc.office import running_calc, uno_python

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=1500)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))

# A process runs one command, but here it runs thousands, and typer builds all the options for each.
typer.main.get_command = functools.cache(typer.main.get_command)

ROOT = Path(__file__).parent.parent
NC_ABC_STOCK = "2023-11-22=787159"  # the sum of the last column of ncabc_weekly.csv
IN_CI = os.environ.get("CI", "").lower() == "true"
# .ci/windows sets this. On a person's own Windows, tests/windows would change their profile.
UNDER_WINE = sys.platform == "win32" and "STORCAP_WHEELS" in os.environ
collect_ignore = [] if UNDER_WINE else ["windows"]


def pytest_collection_finish():
    """As the command does. The modules and the tests stay, so no search for garbage need see them."""
    gc.set_threshold(100_000)
    gc.freeze()


def without_skips(report):
    """CI must have everything. Wine lacks LibreOffice and POSIX, whose tests run on Linux."""
    if IN_CI and report.skipped and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2]
        if not (UNDER_WINE and re.search("LibreOffice|POSIX|pseudo-terminal", reason)):
            report.outcome, report.longrepr = "failed", f"CI may not skip this. {reason}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return without_skips((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return without_skips((yield))


def missing(reason):
    """Skip on a user's machine. In CI, `without_skips` makes that a failure."""
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        missing("the real warehouse files in ../shared/data are absent")
    return folder


@pytest.fixture(scope="session")
def soffice():
    program = shutil.which("soffice")
    if program is None:
        missing("LibreOffice is not installed")
    return program


@pytest.fixture
def convert(soffice, tmp_path, tmp_path_factory):
    """Have LibreOffice open a file and save it in another format."""
    profile = (tmp_path_factory.getbasetemp() / "converter").as_uri()

    def convert(path, suffix):
        folder = tmp_path / "converted"
        command = [soffice, f"-env:UserInstallation={profile}", "--headless", "--convert-to"]
        subprocess.run(
            [*command, suffix, "--outdir", folder, path],
            check=True,
            timeout=180,
            capture_output=True,
        )
        return folder / f"{path.stem}.{suffix}"

    return convert


@pytest.fixture
def storcap(capsys):
    """Run the command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return SimpleNamespace(code=stop.value.code, out=out, err=err, json=lambda: json.loads(out))

    return run


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    """A running Calc with the extension, installed by `storcap install`."""
    python = uno_python()
    if python is None:
        missing("LibreOffice 25.2 or later, with Python support, is not installed")
    with running_calc(tmp_path_factory.mktemp("calc é"), python) as running:
        yield running


@pytest.fixture
def home(tmp_path, monkeypatch):
    folder = tmp_path / "Zoë's home 창고"
    folder.mkdir()
    for name in ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(folder))
    return folder


@pytest.fixture
def export(tmp_path, monkeypatch):
    """Write a file in the current folder, from a text with | between rows, and return its name.

    A dict of such texts makes a workbook with those sheets, or a folder if `name` has no suffix.
    """
    monkeypatch.chdir(tmp_path)

    def write(content, name=None):
        if isinstance(content, str):
            name = name or "export.csv"
            (tmp_path / name).write_text(content.replace("|", "\n"), "utf-8")
        elif name and "." not in name:
            (tmp_path / name).mkdir()
            for file, text in content.items():
                write(text, f"{name}/{file}")
        else:
            name = name or "export.xlsx"
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, text in content.items():
                sheet = book.create_sheet(title)
                for line in text.split("|"):
                    cells = line.split(",")
                    sheet.append(
                        [int(c) if re.fullmatch(r"-?\d+", c) else c or None for c in cells]
                    )
            book.save(tmp_path / name)
        return name

    return write
