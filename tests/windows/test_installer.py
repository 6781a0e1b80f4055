"""What only Windows adds to tests/hosts/test_installer.py."""

import shutil
import sys
import venv

import pytest

from storcap_xl.hosts.excel import setup
from storcap_xl.hosts.installer import places, steps
from tests.conftest import ROOT
from tests.hosts.test_installer import Planner


@pytest.mark.parametrize("place", ["Programs/Python/Python313", "Python/pythoncore-3.13-64"])
def test_a_python_that_is_not_on_the_path_is_found(tmp_path, place):
    planner = Planner(tmp_path / "Zoë 창고")
    planner.fetch()
    planner.environment["PATH"] = r"C:\windows\system32"
    folder = planner.home / "AppData/Local" / place
    venv.create(folder)
    shutil.copy(folder / "Scripts/python.exe", folder)
    planner.edit(
        "storcap_xl/hosts/installer/__main__.py",
        "sys.exit(main(",
        "print(ascii(sys.executable)) or (id(",
    )
    code, said = planner.install()
    assert (code, folder.name in said) == (0, True), said


def test_looking_for_a_python_does_not_have_the_install_manager_fetch_one(tmp_path):
    planner = Planner(tmp_path)
    planner.fetch()
    seen = tmp_path / "seen.txt"
    (planner.download / "storcap_xl/hosts/installer/__main__.py").write_text(
        f"import os\nopen({str(seen)!a}, 'w').write(os.environ['PYTHON_MANAGER_AUTOMATIC_INSTALL'])"
    )
    _, said = planner.install()
    assert said.startswith("Looking for Python")
    assert seen.read_text() == "false"


@pytest.mark.parametrize(("code", "policy"), [(1260, "AppLocker"), (4551, "App Control")])
def test_a_python_that_is_blocked_is_not_called_missing(tmp_path, code, policy):
    planner = Planner(tmp_path)
    planner.fetch()
    (planner.download / "storcap_xl/hosts/installer/__main__.py").write_text(f"exit({code})")
    result, said = planner.install()
    assert (result, policy in said, "quick.xlsx" in said) == (1, True, True), said
    assert "python.org" not in said


def test_an_upgrade_while_excel_is_open_keeps_the_working_installation(monkeypatch, capfd):
    # This Python stands for the new installation, which takes minutes to make.
    monkeypatch.setattr(steps, "_prepare", lambda source, environment: None)
    monkeypatch.setattr(places, "python_in", lambda environment: sys.executable)
    monkeypatch.setattr(places, "write_launchers", lambda environment: None)
    earlier = places.installation() / "earlier"
    earlier.mkdir(parents=True)
    setup.install()
    with setup.addin_path("win32").open("rb"):
        assert steps.main(ROOT) == 1
    assert "storcap.xlam cannot be written" in capfd.readouterr().out
    assert earlier.exists()
    assert steps.main(ROOT) == 0
    assert not earlier.exists()
