"""The policies of a managed PC that stop the add-in inside Excel, though Python runs outside it."""

import datetime as dt
import ntpath
import re
from fnmatch import fnmatchcase
from pathlib import PureWindowsPath

from storcap_xl.disk.failures import log_path
from storcap_xl.hosts import registry
from storcap_xl.hosts.blocking import blocker_of_start, kept_from_excel
from storcap_xl.hosts.finding import Finding
from storcap_xl.hosts.registry import MACHINE, USER

# Microsoft Defender's attack surface reduction rules.
CHILD_PROCESSES = "d4f940ab-401b-4efc-aadc-ad5f3c50688a"
WIN32_CALLS = "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
_RULE_NAMES = {
    CHILD_PROCESSES: "Block all Office applications from creating child processes",
    WIN32_CALLS: "Block Win32 API calls from Office macros",
}
_STOPPING_MODES = {"1": "is on", "6": "is on, though Windows' notice lets you unblock it for a day"}

_RULES = r"Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
SET_LOCALLY, SET_BY_GROUP_POLICY = rf"SOFTWARE\{_RULES}", rf"SOFTWARE\Policies\{_RULES}"
SET_BY_INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
OFFICE_POLICIES = r"Software\Policies\Microsoft\Office\16.0"

_REFUSED_START = "Could not create Python process"  # as xlwings' DLL puts it


def examine_policies(python: str, addin: str) -> Finding:
    obstacles = [*_rules_in_the_way(python, addin), *_macro_policies(), *_refusal_today()]
    if not obstacles:
        return Finding(
            "Excel: Windows shows no policy that stops the add-in. "
            "To be sure, press Self-test in Excel."
        )
    lines = ["Excel: this PC's policies may stop StorCap inside Excel."]
    lines += [f"- {obstacle}" for obstacle in obstacles]
    lines.append(
        "Windows does not show every exception. If Self-test passes in Excel, all is well."
    )
    return kept_from_excel("\n".join(lines))


def _rules_in_the_way(python: str, addin: str) -> list[str]:
    modes, exclusions = _rule_modes(), _exclusions()
    obstacles = []
    for rule, file in ((CHILD_PROCESSES, python), (WIN32_CALLS, addin)):
        state = _STOPPING_MODES.get(modes.get(rule, ""))
        if state and not any(covers(exclusion, file) for exclusion in exclusions):
            obstacles.append(
                f'Microsoft Defender\'s rule "{_RULE_NAMES[rule]}" {state}.\n'
                f"  It needs an exception for {file}"
            )
    return obstacles


def _rule_modes() -> dict[str, str]:
    """Group Policy overrides Intune, which overrides what was set on this PC."""
    modes = registry.values_of(MACHINE, rf"{SET_LOCALLY}\Rules")
    for entry in _intune_list("asrrules"):
        rule, _, mode = entry.partition("=")
        modes[rule.strip().lower()] = mode.strip()
    return modes | registry.values_of(MACHINE, rf"{SET_BY_GROUP_POLICY}\Rules")


def _exclusions() -> list[str]:
    paths = _intune_list("asronlyexclusions")
    for key in (SET_LOCALLY, SET_BY_GROUP_POLICY):
        paths += registry.values_of(MACHINE, rf"{key}\ASROnlyExclusions")
    return paths


def _intune_list(name: str) -> list[str]:
    return registry.values_of(MACHINE, SET_BY_INTUNE).get(name, "").split("|")


def covers(exclusion: str, file: str) -> bool:
    """Whether an excluded path is this file or a folder above it. A * stays within one name."""
    # Defender runs as the system, so to it these are not the user's folders.
    if any(name in exclusion.lower() for name in ("appdata%", "%userprofile%", "%username%")):
        return False
    wanted = PureWindowsPath(ntpath.expandvars(exclusion.strip()).lower()).parts
    actual = PureWindowsPath(file.lower()).parts
    if not 0 < len(wanted) <= len(actual):
        return False
    patterns = [part.replace("[", "[[]") for part in wanted]
    return all(map(fnmatchcase, actual, patterns))


def _macro_policies() -> list[str]:
    common = [registry.values_of(root, rf"{OFFICE_POLICIES}\Common") for root in (MACHINE, USER)]
    if any(values.get("vbaoff") == "1" for values in common):
        return ['The policy "Disable VBA for Office applications" is on, so no macro can run.']
    security = registry.values_of(USER, rf"{OFFICE_POLICIES}\Excel\Security")
    allowed = {"3": "only signed macros", "4": "no macros"}.get(security.get("vbawarnings", ""))
    if allowed:
        return [
            f'Excel\'s policy "Macro Notification Settings" allows {allowed}.\n'
            "  StorCap's workbooks then work only in a trusted location."
        ]
    return []


def _refusal_today() -> list[str]:
    """Other security software shows no policy, but the add-in logs a start that was refused."""
    try:
        log = log_path().read_text("utf-8", "replace")
    except OSError:
        return []
    # VBA writes each letter beyond ASCII as an escape.
    log = re.sub(r"\\u([0-9A-Fa-f]{4})", lambda escape: chr(int(escape[1], 16)), log)
    for entry in reversed(re.split(r"(?m)^(?=\d{4}-\d\d-\d\d )", log)):
        is_todays_start = entry.startswith(f"{dt.date.today()} ") and _REFUSED_START in entry
        if is_todays_start and (blocker := blocker_of_start(entry)):
            return [
                f"Today at {entry.split()[1]}, Excel was kept from starting Python by {blocker}."
            ]
    return []
