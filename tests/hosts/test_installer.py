"""A double click on Install StorCap: the .cmd under cmd.exe on Windows, and the .command under sh."""

import http.server
import os
import shutil
import subprocess
import sys
import threading
import tomllib
from pathlib import Path

import pytest

from storcap_xl import __version__
from storcap_xl.disk.saving import make_folder
from storcap_xl.hosts.excel import setup as excel
from storcap_xl.hosts.excel.interpreter import GET_PYTHON
from storcap_xl.hosts.installer import commands, places, steps
from storcap_xl.inputs.saved_workbook import FORMAT_VERSION
from tests.conftest import ROOT, missing
from tests.hosts.calc.office import private_environment

WINDOWS = sys.platform == "win32"
SUFFIX = ".cmd" if WINDOWS else ".command"


@pytest.fixture(scope="module")
def wheels(tmp_path_factory):
    """So that each installation need not download them."""
    if "STORCAP_WHEELS" in os.environ:
        return os.environ["STORCAP_WHEELS"]
    project, folder = (
        tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8")),
        tmp_path_factory.mktemp("wheels"),
    )
    needs = project["project"]["dependencies"] + project["build-system"]["requires"]
    download = [sys.executable, "-m", "pip", "download", "--only-binary=:all:", "-d", folder]
    if subprocess.run([*download, *needs], capture_output=True).returncode:
        missing("pip cannot download StorCap's packages")
    return str(folder)


class Planner:
    installer = f"workbooks/Install StorCap{SUFFIX}"

    def __init__(self, folder):
        self.download, self.home = folder / "StorCap (1) & co", folder / "home"
        self.environment = private_environment(folder) | {
            "PATH": os.pathsep.join([str(Path(sys._base_executable).parent), os.defpath]),
            "LOCALAPPDATA": str(self.home / "AppData/Local"),
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_NO_INDEX": "1",
            "PIP_COMPILE": "0",  # which would take longer than all the rest
        }

    def fetch(self):
        shutil.rmtree(self.download, ignore_errors=True)
        for name in ("storcap_xl", "workbooks"):
            without_bytecode = shutil.ignore_patterns("__pycache__")
            shutil.copytree(ROOT / name, self.download / name, ignore=without_bytecode)
        for name in ("pyproject.toml", "README.md"):
            shutil.copy(ROOT / name, self.download)

    def edit(self, name, old, new):
        text = (self.download / name).read_text("utf-8")
        assert old in text
        (self.download / name).write_text(text.replace(old, new, 1), "utf-8")

    def run(self, script, argument=""):
        command = (
            f'{os.environ["COMSPEC"]} /s /c ""{script}" {argument}"'
            if WINDOWS
            else ["/bin/sh", script, argument]
        )
        done = subprocess.run(
            command,
            env=self.environment,
            cwd=self.home,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=900,
        )
        assert "Traceback" not in done.stdout
        return done.returncode, done.stdout

    def install(self):
        code, said = self.run(self.download / self.installer)
        assert "Press" in said.splitlines()[-1], "the window must stay open"
        return code, said

    def launch(self, name):
        return self.run(self.home / f"StorCap/{name} StorCap{SUFFIX}")

    def storcap(self, argument):
        return self.run(self.home / "StorCap" / ("storcap.cmd" if WINDOWS else "storcap"), argument)

    def installations(self):
        return sorted(path.parent for path in self.home.glob("**/python*/pyvenv.cfg"))


@pytest.fixture
def planner(tmp_path):
    planner = Planner(tmp_path / "Zoë's 창고")
    planner.fetch()
    return planner


def test_install_fail_to_upgrade_upgrade_and_uninstall(planner, wheels):
    planner.environment["PIP_FIND_LINKS"] = Path(wheels).as_uri()
    code, said = planner.install()
    assert code == 0, said
    assert "Log: " in said, "doctor's findings are shown"
    assert ("server starts" in said) == WINDOWS
    [first] = planner.installations()
    assert first.name == "python"
    # Python makes a folder private, on Windows too, by this mode alone.
    assert first.stat().st_mode == first.parent.stat().st_mode
    (first / "left by the first").touch()
    version = planner.storcap("--version")

    for name, old, new, cause in (
        ("pyproject.toml", '"numpy>=', '"numpy>=99', "numpy>=99"),
        ("storcap_xl/udfs/sizing.py", "\nfrom ", "\nimport lost_part\nfrom ", "lost_part"),
    ):
        planner.edit(name, old, new)
        code, said = planner.install()
        assert (code, planner.installations()) == (1, [first]), said
        assert cause in said
        assert planner.storcap("--version") == version
        assert planner.storcap("doctor")[0] == 0
        planner.fetch()

    planner.edit("storcap_xl/__init__.py", '__version__ = "', '__version__ = "9')
    code, said = planner.install()
    assert code == 0, said
    assert planner.installations() == [first], "a path that has been allowed stays the same"
    assert not (first / "left by the first").exists()
    shutil.rmtree(planner.download)
    assert planner.storcap("--version")[1].startswith("storcap 9")
    assert planner.storcap("uninstall")[0] == 0
    code, said = planner.launch("Repair")
    assert code == 0, said

    (planner.home / "StorCap/my plan.xlsm").touch()
    code, said = planner.launch("Uninstall")
    assert code == 0, said
    assert not first.exists()
    assert [path.name for path in (planner.home / "StorCap").iterdir()] == ["my plan.xlsm"]
    assert list(planner.home.rglob("storcap.xlam")) == []


class ProxyThatWantsASignIn(http.server.BaseHTTPRequestHandler):
    def do_CONNECT(self):
        self.send_response(407)
        self.send_header("Proxy-Authenticate", "NTLM")
        self.end_headers()


def test_behind_a_proxy_that_wants_a_sign_in_it_says_so(planner):
    with http.server.HTTPServer(("127.0.0.1", 0), ProxyThatWantsASignIn) as proxy:
        threading.Thread(target=proxy.serve_forever, daemon=True).start()
        address = f"127.0.0.1:{proxy.server_port}"
        inherited = planner.environment.items()
        planner.environment = {
            **{k: v for k, v in inherited if "PROXY" not in k.upper() and "PIP_" not in k},
            "PIP_CONFIG_FILE": os.devnull,
            "PIP_INDEX_URL": f"https://{address}/simple",
            "PIP_RETRIES": "1",
            "HTTPS_PROXY": f"http://{address}",
        }
        code, said = planner.install()
        proxy.shutdown()
    assert (code, planner.installations()) == (1, [])
    assert "407 Proxy Authentication Required" in said
    assert "proxy asks for a sign-in" in said
    assert "download for Windows needs no network" in said
    assert "See above" not in said
    assert "disk" not in said


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        (
            "connection broken by 'ProxyError(OSError('Tunnel connection failed: 403'))'",
            "did not let",
        ),
        ("connection broken by 'SSLError([SSL: CERTIFICATE_VERIFY_FAILED]'", "certificate"),
        (
            "connection broken by 'NewConnectionError([Errno 11001] getaddrinfo failed'",
            "out of reach",
        ),
        ("that satisfies the requirement hatchling (from versions: none)", "out of reach"),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("that satisfies the requirement scipy>=1.13 (from versions: none)", "not found for this"),
    ],
)
def test_each_failure_of_pip_gets_its_own_advice(line, advice):
    said = f"{line}\nERROR: No matching distribution found\n" + "See above for output.\n" * 9
    message = str(commands.explained(said, "Try again.", commands.PIP_FAILURES))
    assert advice in message
    assert "See above" not in message


def test_a_new_workbook_format_comes_with_a_new_version(storcap):
    assert storcap("--version").out == f"storcap {__version__}\n"
    major, minor = map(int, __version__.split(".")[:2])
    assert (major, minor) >= (0, FORMAT_VERSION)
    assert __version__ != "0.1.0", "the releases of formats 1 and 2 both had that"


def test_a_second_installer_waits_its_turn(home, capsys):
    program = make_folder(places.program_folder())
    with (program / "installing.lock").open("wb") as lock:
        steps._hold(lock)
        assert steps.main(ROOT) == 1
    assert "in another window" in capsys.readouterr().out
    assert list(program.glob("python*")) == []


def test_it_can_be_removed_after_its_python_has_gone(planner, monkeypatch):
    for name in ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"):
        monkeypatch.setenv(name, planner.environment[name])
    excel.install("win32" if WINDOWS else "darwin")
    places.installation().mkdir(parents=True)
    places.write_launchers(places.installation())
    code, said = planner.launch("Repair")
    assert (code, "Python is gone" in said) == (1, True)
    assert planner.launch("Uninstall")[0] == 0
    assert [path for path in planner.home.rglob("*") if path.is_file()] == []


def test_without_a_suitable_python_it_says_how_to_get_one(planner):
    planner.edit("storcap_xl/hosts/installer/__main__.py", "< (3, 11)", "< (99, 0)")
    code, said = planner.install()
    assert (code, planner.installations()) == (1, [])
    assert (GET_PYTHON if WINDOWS else "python.org/downloads/macos") in " ".join(said.split())


def test_away_from_the_rest_of_the_download_it_says_so(planner):
    shutil.rmtree(planner.download / "storcap_xl")
    code, said = planner.install()
    assert code == 1
    assert "The rest of StorCap is not beside this file" in said


def test_the_files_are_as_each_shell_needs_them():
    script = (ROOT / "workbooks/Install StorCap.cmd").read_bytes()
    assert script.isascii()
    assert script.count(b"\n") == script.count(b"\r\n")
    assert WINDOWS or os.access(ROOT / "workbooks/Install StorCap.command", os.X_OK)
