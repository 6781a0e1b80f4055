"""The ZIP that .ci/download builds, on a PC whose user has no Python and no package index."""

import contextlib
import os
import shutil
import zipfile
from importlib.metadata import distributions
from pathlib import Path

import pytest
import win32api
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from storcap_xl import __version__
from storcap_xl.hosts.finding import ONLY_BLOCKED
from tests.conftest import ROOT, missing
from tests.hosts.test_installer import Planner
from tests.windows.excel import WindowsExcel

PACKAGES = "python/Lib/site-packages"
FIRST_MODULE = "python/Lib/encodings/__init__.py"
# Wine enforces no policy, so this fails an import as Windows would.
BLOCK = """
import sys
class Policy:
    def find_spec(self, name, *_):
        if name == {!r}:
            raise ImportError("DLL load failed: An Application Control policy has blocked this file.")
sys.meta_path.insert(0, Policy())
"""


class PlannerWithoutPython(Planner):
    installer = "Install StorCap.cmd"

    def __init__(self, folder, download):
        super().__init__(folder)
        self.download = download
        self.environment["PATH"] = r"C:\windows\system32"
        self.addin = self.home / "Microsoft/Excel/XLSTART/storcap.xlam"
        self.program = self.home / "AppData/Local/StorCap"

    def installations(self):
        return sorted(self.program.glob("python*"))


@pytest.fixture(scope="module")
def download(tmp_path_factory):
    if "STORCAP_DOWNLOAD" not in os.environ:
        missing("the download is built for: .ci/windows -m pytest tests/windows/test_download.py")
    folder = tmp_path_factory.mktemp("zip") / "Zoë's 창고 (1) & co"
    with zipfile.ZipFile(os.environ["STORCAP_DOWNLOAD"]) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture
def planner(tmp_path, download):
    return PlannerWithoutPython(tmp_path / "Zoë's 창고", download)


@pytest.fixture
def at_start(download):
    """Adds code to a file of the download, in place of any that it added before."""
    originals = {}

    def add(code, file=f"{PACKAGES}/storcap_xl/__init__.py"):
        original = originals.setdefault(download / file, (download / file).read_bytes())
        (download / file).write_bytes(original + code.encode())

    yield add
    for path, original in originals.items():
        path.write_bytes(original)


def test_it_holds_all_that_its_packages_need_on_windows_with_their_licences(download):
    found = list(distributions(path=[str(download / PACKAGES)]))
    versions = {canonicalize_name(package.name): package.version for package in found}
    notices = (download / "licences/NOTICES.txt").read_text("utf-8")
    for package in found:
        for need in map(Requirement, package.requires or []):
            if not need.marker or need.marker.evaluate({"extra": ""}):
                assert versions[canonicalize_name(need.name)] in need.specifier, need
    theirs = [package.name for package in found if package.name != "storcap-xl"]
    for name in [*theirs, "python", "ucrt", "vc14_runtime", "openssl", "libffi"]:
        assert f"\n{name} " in notices
        assert any(path.is_file() for path in (download / "licences" / name).rglob("*"))
    assert versions["storcap-xl"] == __version__
    assert "pip" not in versions
    assert not (download / PACKAGES / "xlwings/pro").exists()


def test_it_holds_what_its_messages_point_to_and_no_path_is_too_long(download):
    workbooks = {path.name for path in (ROOT / "workbooks").glob("*.xls?")}
    assert {path.name for path in (download / "workbooks").glob("*.xls?")} == workbooks
    assert (download / "manual/it.md").exists()
    assert list(download.rglob("Install StorCap.*")) == [download / "Install StorCap.cmd"]
    # Explorer stops at 260 characters, so this leaves 120 for the folder that it is extracted to.
    assert max(len(str(path.relative_to(download))) for path in download.rglob("*")) < 140


def test_install_use_fail_to_upgrade_upgrade_repair_and_uninstall(planner, at_start, monkeypatch):
    # What pip install --user left for a Python of the same version must not be taken.
    stray = planner.home / "Python/Python311/site-packages"
    stray.mkdir(parents=True)
    (stray / "numpy.py").write_text("raise ImportError('the wrong numpy')")
    code, said = planner.install()
    assert code == 0, said
    assert "server starts" in said
    installation = planner.program / "python"
    assert planner.installations() == [installation]

    with monkeypatch.context() as in_excel:
        in_excel.setenv("PATH", planner.environment["PATH"])
        with WindowsExcel(ROOT / "workbooks/items.xlsm", planner.addin) as excel:
            assert excel.call("STORCAP_RAN1", 100) == 85
            assert excel.press("size") == ""
            assert [
                path for path in loaded_files(excel, planner.home) if is_foreign(path, installation)
            ] == []
    close_excel(installation)

    at_start(BLOCK.format("pythoncom"))
    code, said = planner.install()
    assert (code, "App Control" in said, "has been kept" in said) == (1, True, True), said
    assert b"Policy()" not in (planner.program / PACKAGES / "storcap_xl/__init__.py").read_bytes()

    at_start("__version__ = '9.0'")
    code, said = planner.install()
    assert (code, planner.installations()) == (0, [installation]), said

    moved = planner.download.rename(planner.download.with_name("deleted"))
    try:
        assert planner.storcap("--version")[1].strip() == "storcap 9.0"
        planner.addin.unlink()
        code, said = planner.launch("Repair")
        assert (code, planner.addin.exists()) == (0, True), said
        first_module = planner.program / FIRST_MODULE
        whole = first_module.read_bytes()
        first_module.write_text("import nt; nt._exit(1260)")
        assert "blocked by AppLocker" in planner.launch("Repair")[1]
        first_module.write_bytes(whole)
        code, said = planner.launch("Uninstall")
    finally:
        moved.rename(planner.download)
    assert code == 0, said
    assert (planner.program.exists(), planner.addin.exists()) == (False, False)


def close_excel(installation):
    """This process stands for Excel, and so holds the installation's DLL."""
    for dll in installation.glob("xlwings64*.dll"):
        handle = win32api.LoadLibrary(str(dll))
        with contextlib.suppress(win32api.error):  # once it has been freed as often as loaded
            for _ in range(1000):
                win32api.FreeLibrary(handle)


def loaded_files(excel, folder):
    """Every module and binary in the add-in's server."""
    note = folder / "loaded.txt"
    excel.in_server(
        "import pathlib, sys, win32api, win32process\n"
        "files = [getattr(module, '__file__', None) for module in list(sys.modules.values())]\n"
        "files += map(win32api.GetModuleFileNameW, win32process.EnumProcessModules(-1))\n"
        f"pathlib.Path({str(note)!a}).write_text('|'.join(filter(None, files)), 'utf-8')"
    )
    files = [Path(name).resolve() for name in note.read_text("utf-8").split("|")]
    assert {"python311.dll", "ucrtbase.dll", "server.py"} <= {path.name.lower() for path in files}
    return files


def is_foreign(path, installation):
    windows = Path(os.environ["SYSTEMROOT"])
    # Not every PC has Visual C++'s runtime, though Wine does.
    is_part_of_windows = path.is_relative_to(windows) and not path.name.lower().startswith(
        ("msvcp", "vcruntime", "vcomp")
    )
    return not is_part_of_windows and not path.is_relative_to(installation.resolve())


def test_with_only_excels_parts_blocked_it_installs_the_command_line(planner, at_start):
    at_start(BLOCK.format("pythoncom"))
    code, said = planner.install()
    assert (code, "FAULT" in said) == (ONLY_BLOCKED, False), said
    assert "storcap size plan.xlsm --report report.xlsx" in said
    shutil.copy(planner.download / "workbooks/items.xlsm", planner.home / "plan.xlsm")
    code, said = planner.storcap("size plan.xlsm --report report.xlsx")
    assert (code, "1,242" in said, (planner.home / "report.xlsx").exists()) == (0, True, True), said


def test_with_a_blocked_package_it_does_not_advise_another_download(planner, at_start):
    at_start(BLOCK.format("scipy"))
    code, said = planner.install()
    assert (code, planner.installations()) == (1, [])
    assert ("App Control" in said, "quick.xlsx" in said) == (True, True), said
    assert "Download" not in said


@pytest.mark.parametrize(("code", "policy"), [(1260, "AppLocker"), (4551, "Smart App Control")])
def test_when_its_python_is_blocked_it_says_by_what(planner, at_start, code, policy):
    at_start(f"import nt; nt._exit({code})", FIRST_MODULE)
    result, said = planner.install()
    assert (result, policy in said, "quick.xlsx" in said) == (1, True, True), said


def test_from_inside_the_zip_it_says_to_extract(planner, tmp_path):
    """Explorer then unpacks only the file that was clicked."""
    shutil.copy(planner.download / planner.installer, tmp_path)
    planner.download = tmp_path
    code, said = planner.install()
    assert (code, "Extract All" in said) == (1, True)


def test_it_works_where_it_is_put_for_all_users(planner):
    """As the page for IT has it, in a folder that users cannot change."""
    for command in ("install", "doctor"):
        code, said = planner.run(
            planner.download / "python/python.exe", f"-I -m storcap_xl {command}"
        )
        assert code == 0, said
    assert "server starts" in said
    assert planner.installations() == []
