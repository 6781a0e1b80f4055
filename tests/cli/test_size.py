import subprocess
import sys

import openpyxl
import pytest

COSTS = ("--own-cost", 1, "--lease-cost", 1, "--shortage", 0.05)
ITEM_MASTER = [
    *("--column", "item=ID", "--column", "demand=Total outbound"),
    *("--column", "units_per_pallet=Units per pal", "--order-ratio", 1),
    *("--own-cost", 1, "--lease-cost", 4, "--shortage", 0.05),
]


@pytest.fixture
def items(tmp_path):
    path = tmp_path / "items.csv"
    path.write_text("item,min pallets,max pallets,class\nx,0,100,[red]x\ny,0,10,B\nz,2,7,B\n")
    return path


def test_the_real_item_list(storcap, shared_data, tmp_path):
    command = ["size", shared_data / "item_master.xlsx", *ITEM_MASTER]
    stopped = storcap(*command)
    assert (stopped.code, stopped.out) == (2, "")
    result = storcap(
        *command, "--skip-incomplete", "--json", "--report", tmp_path / "r.xlsx"
    ).json()
    for item in (360, 813, 1131, 1138, 1245):
        assert f"(item {item})" in stopped.err
        assert f"(item {item})" in result["reading"]["notes"][0]
    assert result["items"] == 1295
    assert result["policies"]["RAN"]["capacity"] == 2628
    assert [zone["capacity"] for zone in result["policies"]["CN"]["classes"]] == [1646, 573, 432]
    assert result["policies"]["CN"]["cost"] == pytest.approx(2653.8470, abs=1e-4)
    assert openpyxl.load_workbook(tmp_path / "r.xlsx")["Left out"]["B4"].value == "360"
    normal = storcap(*command, "--skip-incomplete", "--json", "--model", "Normal").json()[
        "policies"
    ]
    assert [normal["RAN"]["capacity"], normal["CN"]["capacity"]] == pytest.approx(
        [1788.7811, 1818.9386], abs=1e-4
    )


def test_the_comparison_is_readable_and_keeps_names_as_text(storcap, items):
    out = storcap("size", items, *COSTS, "--swing", 0, "--full").out
    assert out.startswith("Own 106 pallet positions")
    assert all(name in out for name in ("(RAN)", "2 classes (CN)", "(FULL)", "(RAN1)", "[red]x"))


def test_json_keys_and_the_class_options(storcap, items):
    result = storcap(
        "size", items, *COSTS, "--json", "--classes", 3, "--class-shortage", "2%"
    ).json()
    assert list(result["policies"]) == ["RAN", "CN", "FULL", "RAN1"]
    for plan in (*result["policies"].values(), *result["policies"]["CN"]["classes"]):
        assert {
            "capacity",
            "shortage_probability",
            "expected_overflow",
            "owned_cost",
            "leased_cost",
            "cost",
        } <= set(plan)
    assert [zone["capacity"] for zone in result["policies"]["CN"]["classes"]] == [98, 10, 7]


def test_zero_is_a_value_not_a_missing_option(storcap, items):
    result = storcap(
        "size", items, "--own-cost", 1, "--lease-cost", 0, "--shortage", 0, "--json"
    ).json()
    assert (result["policies"]["RAN"]["capacity"], result["paper"]) == (117, None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (COSTS[:4], "--shortage is missing"),
        ((*COSTS, "--shortage", 0.95), "give 0.05"),
        ((*COSTS, "--own-cost", "nan"), "--own-cost"),
        ((*COSTS, "--own-cost", "lots"), "not a number"),
        ((*COSTS, "--classes", 9), "Use fewer classes"),
        ((*COSTS, "--model", "best"), "normal or exact or pallets"),
        ((*COSTS, "--column", "top"), "ROLE=HEADER"),
        ((*COSTS, "--column", "max=top"), "The headers are: 'item', 'min pallets'"),
        ((*COSTS, "--report", "report.pdf"), "ends in .xlsx"),
        ((*COSTS, "--report", "no/such/folder/r.xlsx"), "Create its folder"),
    ],
)
def test_a_refusal_is_one_plain_line(storcap, items, options, message):
    result = storcap("size", items, *options, "--json")
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


def test_a_report_never_overwrites_its_input(storcap, tmp_path):
    path = tmp_path / "items.xlsx"
    path.write_bytes(b"the planner's data")
    assert "overwrite the input" in storcap("size", path, *COSTS, "--report", path).err
    assert path.read_bytes() == b"the planner's data"


def test_the_demo_runs_as_a_module_from_any_folder(tmp_path):
    done = subprocess.run(
        [sys.executable, "-m", "storcap_xl", "demo"], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert (
        openpyxl.load_workbook(tmp_path / "storcap-demo" / "items-report.xlsx").sheetnames[0]
        == "Summary"
    )
