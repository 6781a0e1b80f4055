"""The installer's order of work, with a note in a folder standing for each installation."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from storcap_xl.hosts.finding import FAULTY, ONLY_BLOCKED
from storcap_xl.hosts.installer import places, steps, swapping


@pytest.fixture
def install(home, monkeypatch):
    """Installs a version, whose adding to Excel ends as told. Notes the version of each command."""

    def install(version, outcome=0):
        def run(command, **options):
            install.commands.append((versions()["python"], command[-1].split(".")[-1]))
            if outcome is KeyboardInterrupt and len(install.commands) == 1:
                raise KeyboardInterrupt
            return subprocess.CompletedProcess(command, outcome)

        install.commands = []
        monkeypatch.setattr(steps, "_prepare", lambda _, new: (new / "version").write_text(version))
        monkeypatch.setattr(subprocess, "run", run)
        return steps.main(None)

    return install


def versions():
    folders = places.program_folder().glob("python*")
    return {folder.name: (folder / "version").read_text() for folder in folders}


def leave(name, version):
    (places.program_folder() / name).mkdir(parents=True)
    (places.program_folder() / name / "version").write_text(version)


@pytest.mark.parametrize("outcome", [FAULTY, KeyboardInterrupt])
def test_after_a_late_failure_the_earlier_one_is_back_with_its_own_add_in(install, outcome):
    assert install("1") == 0
    assert install("2", outcome) == 1
    assert versions() == {"python": "1"}
    assert install.commands == [("2", "adding"), ("1", "install")]


def test_a_policy_does_not_undo_an_upgrade(install, capsys):
    install("1")
    capsys.readouterr()
    assert install("2", ONLY_BLOCKED) == ONLY_BLOCKED
    assert versions() == {"python": "2"}
    said = capsys.readouterr().out
    assert "see POLICY above" in said
    assert "Start Excel" not in said


def test_an_installation_of_version_0_1_goes_only_when_the_new_one_works(install):
    leave("python-k3x_9qa1", "0.1")
    assert install("1", FAULTY) == 1
    assert versions() == {"python-k3x_9qa1": "0.1", "python": "1"}
    assert install("1") == 0
    assert versions() == {"python": "1"}


@pytest.mark.parametrize(
    "left", [["python-new"], ["python-old", "python-new"], ["python-old", "python"]]
)
def test_what_a_closed_window_left_is_cleared(install, left):
    for name in left:
        leave(name, "1")
    assert install("2") == 0
    assert versions() == {"python": "2"}


@pytest.mark.parametrize("held", ["python", "python-new"])
@pytest.mark.parametrize(("refusals", "result"), [(1, "2"), (100, "1")])
def test_a_folder_in_use_is_waited_for_and_then_named(
    install, monkeypatch, capsys, held, refusals, result
):
    install("1")
    refused = []

    def rename(folder, to):
        if folder.name == held and len(refused) < refusals:
            refused.append(folder)
            raise PermissionError(13, "Access is denied")
        os.rename(folder, to)  # noqa: PTH104

    monkeypatch.setattr(Path, "rename", rename)
    monkeypatch.setattr(swapping, "_PATIENCE_SECONDS", 0.3)
    install("2")
    assert versions() == {"python": result}
    assert ("is in use. Close Excel" in capsys.readouterr().out) == (result == "1")


def test_a_download_that_was_extracted_into_the_programs_folder_is_left_whole(
    install, monkeypatch, capsys
):
    leave("python", "the download")
    monkeypatch.setattr(sys, "prefix", str(places.installation()))
    assert install("1") == 1
    assert versions() == {"python": "the download"}
    assert "Extract it elsewhere" in capsys.readouterr().out
