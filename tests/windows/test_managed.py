"""`doctor` on a managed PC. Wine enforces no policy, but its registry holds one as Windows' does."""

import contextlib
import ctypes
import datetime as dt
import re
import shutil
import subprocess
import sys
import winreg
from dataclasses import replace
from pathlib import Path

import pytest

from storcap_xl.disk.failures import log_path
from storcap_xl.hosts import blocking
from storcap_xl.hosts.excel import setup
from storcap_xl.hosts.excel.addin import build_addin
from storcap_xl.hosts.excel.managed import examine_policies
from storcap_xl.hosts.stamp import Stamp
from tests.conftest import ROOT
from tests.windows.excel import WindowsExcel

MACHINE, USER = winreg.HKEY_LOCAL_MACHINE, winreg.HKEY_CURRENT_USER
GROUP_POLICY = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
LOCAL = r"SOFTWARE\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
OFFICE = r"Software\Policies\Microsoft\Office\16.0"
CHILDREN, WIN32 = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
PYTHON = r"C:\Users\zoe\AppData\Local\StorCap\python\python.exe"
ADDIN = r"C:\Users\zoe\AppData\Roaming\Microsoft\Excel\XLSTART\storcap.xlam"


@pytest.fixture
def set_value():
    with contextlib.ExitStack() as undo:

        def set_value(root, key, name, value):
            opened = undo.enter_context(winreg.CreateKey(root, key))
            kind = winreg.REG_DWORD if isinstance(value, int) else winreg.REG_SZ
            winreg.SetValueEx(opened, name, 0, kind, value)
            undo.callback(winreg.DeleteValue, opened, name)

        yield set_value


def obstacles():
    finding = examine_policies(PYTHON, ADDIN)
    return finding.text if finding.remedy else ""


@pytest.mark.parametrize(
    ("value", "named"),
    [
        ((MACHINE, rf"{GROUP_POLICY}\Rules", CHILDREN, "1"), "creating child processes"),
        ((MACHINE, rf"{LOCAL}\Rules", WIN32, 1), "Win32 API calls"),
        ((MACHINE, INTUNE, "ASRRules", f"{WIN32}=2|{CHILDREN}=6"), "unblock it for a day"),
        ((MACHINE, rf"{OFFICE}\Common", "VBAOff", 1), "Disable VBA"),
        ((USER, rf"{OFFICE}\Excel\Security", "VBAWarnings", 3), "only signed macros"),
    ],
)
def test_each_policy_is_named(set_value, value, named):
    assert obstacles() == ""
    set_value(*value)
    assert named in obstacles()
    assert obstacles().count("\n- ") == 1


def test_rules_that_only_audit_or_are_overridden_stop_nothing(set_value):
    set_value(MACHINE, rf"{LOCAL}\Rules", CHILDREN, 1)
    set_value(
        MACHINE,
        INTUNE,
        "ASRRules",
        f"{CHILDREN}=2|{WIN32}=1|56a863a9-875e-4185-98a7-b882c64b5ce5=1",
    )
    set_value(MACHINE, rf"{GROUP_POLICY}\Rules", WIN32, "0")
    set_value(USER, rf"{OFFICE}\Excel\Security", "VBAWarnings", 2)
    assert obstacles() == ""


def test_the_exceptions_on_the_page_for_it_lift_the_rules(set_value):
    page = (ROOT / "udf_docs/it.md").read_text("utf-8")
    python, addin = PYTHON.replace("zoe", "*"), ADDIN.replace("zoe", "*")
    assert python in page
    assert addin in page
    set_value(MACHINE, INTUNE, "ASRRules", f"{CHILDREN}=1|{WIN32}=1")
    assert (PYTHON in obstacles(), ADDIN in obstacles()) == (True, True)
    set_value(MACHINE, INTUNE, "ASROnlyExclusions", rf"C:\other|{python}")
    assert (PYTHON in obstacles(), ADDIN in obstacles()) == (False, True)
    set_value(MACHINE, rf"{GROUP_POLICY}\ASROnlyExclusions", addin, "0")
    assert obstacles() == ""


def test_doctor_does_not_pass_under_microsofts_baseline(set_value):
    setup.install()
    set_value(MACHINE, INTUNE, "ASRRules", f"{CHILDREN}=1|{WIN32}=1")
    doctor = subprocess.run([sys.executable, "-m", "storcap_xl", "doctor"], capture_output=True)
    assert (doctor.returncode, doctor.stderr) == (1, b"")
    assert b"FAULT" not in doctor.stdout
    for words in (b"POLICY", b"child processes", b"it.md", b"quick.xlsx", b"size plan.xlsm"):
        assert words in doctor.stdout


def test_a_start_that_windows_refused_to_excel_is_found_in_the_log(tmp_path, monkeypatch):
    # The real DLL asks Windows to start a file that it will not run, and the real VBA logs that.
    # Wine denies nothing, so the reason is then changed to a denial, in another language.
    python, addin = tmp_path / "python.exe", tmp_path / "storcap.xlam"
    shutil.copy(next(Path(sys.prefix).glob("xlwings64*.dll")), tmp_path)
    python.write_text("not a program")
    addin.write_bytes(build_addin(replace(Stamp.here(), python=str(python))))
    with WindowsExcel(ROOT / "workbooks/items.xlsm", addin) as excel:
        excel.call("STORCAP_RAN1", 100)
    log = log_path().read_text("utf-8")
    assert obstacles() == "", "a damaged file is no block"
    refused = re.sub("Error message: .*", "Error message: Zugriff verweigert \\\\u00fc.", log)
    assert refused != log
    monkeypatch.setattr(ctypes, "FormatError", lambda code: "Zugriff verweigert ü." * (code == 5))
    log_path().write_text(refused, "utf-8")
    assert "Excel was kept from starting Python by security software" in obstacles()
    log_path().write_text(refused.replace(str(dt.date.today()), "2020-01-01"), "utf-8")
    assert obstacles() == ""


def test_smart_app_control_is_told_from_a_companys_policy(set_value):
    said = str(ctypes.WinError(4551))
    assert "for Business" in blocking.blocker_in(said)
    key = r"SYSTEM\CurrentControlSet\Control\CI\Policy"
    set_value(MACHINE, key, "VerifiedAndReputablePolicyState", 1)
    assert blocking.blocker_in(said) == "Smart App Control"


def test_a_blocked_import_is_known_in_windows_own_language(monkeypatch):
    german = "Eine Anwendungssteuerungsrichtlinie hat diese Datei blockiert."
    said = f"DLL load failed while importing _ufuncs: {german}"
    assert blocking.blocker_in(said) == ""
    monkeypatch.setattr(
        ctypes, "FormatError", lambda code: german if code == 4551 else "<no description>"
    )
    assert "App Control" in blocking.blocker_in(said)


def test_a_blocked_dll_leaves_the_command_line(monkeypatch):
    def refuse(path):
        raise ctypes.WinError(1260)

    monkeypatch.setattr(ctypes, "CDLL", refuse)
    [fault] = [finding for finding in setup.examine_windows(None) if finding.remedy]
    assert (fault.blocked, "AppLocker" in fault.text) == (True, True)
    assert "storcap size plan.xlsm" in fault.remedy
