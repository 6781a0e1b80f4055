"""--help is short, and --help-all leaves nothing out."""

import re

import pytest
import typer

from storcap_xl.cli import app
from tests.conftest import ROOT

DECISION = {
    "--own-cost": 25,
    "--lease-cost": 190,
    "--shortage": 0.05,
    "--existing": 1400,
    "--growth": 0.06,
    "--build-cost": 400,
    "--project-cost": 150_000,
    "--build-time": 9,
    "--interest": 0.08,
    "--life": 20,
}


def listed(result):
    assert (result.code, result.err) == (0, "")
    return re.findall(r"(?m)^  (--[\w-]+)", result.out)


@pytest.mark.parametrize(
    ("command", "its_own"), [("size", []), ("history", ["--known-stock", "--opening"])]
)
def test_help_has_the_settings_of_a_decision_and_ends_with_the_way_to_the_rest(
    storcap, command, its_own
):
    result = storcap(command, "--help")
    assert listed(result) == [
        *DECISION,
        "--units-per-pallet",
        *its_own,
        "--mapping",
        "--report",
        "--signed",
    ]
    assert "\n  FILE" in result.out
    assert result.out.endswith(f"storcap {command} --help-all\n")


@pytest.mark.parametrize(
    ("command", "option"), [("size", "--help-all"), ("history", "--help-all"), ("read", "--help")]
)
def test_the_whole_help_has_every_option_once(storcap, command, option):
    parameters = typer.main.get_command(app).commands[command].params
    options = [name for one in parameters for name in one.opts if name.startswith("--")]
    assert sorted(listed(storcap(command, option))) == sorted([*options, "--help"])


def test_help_all_comes_before_any_fault_and_does_not_lengthen_the_next_help(storcap):
    assert "--aisles" in listed(storcap("size", "missing.csv", "--own-cost", "x", "--help-all"))
    assert "--aisles" not in listed(storcap("size", "--help"))


def test_the_short_help_is_enough_for_a_decision(storcap):
    options = [part for pair in DECISION.items() for part in pair]
    result = storcap("history", ROOT / "workbooks/history.csv", *options, "--json").json()
    assert (result["decision"]["recommended"], result["warnings"]) == ("extend", [])
