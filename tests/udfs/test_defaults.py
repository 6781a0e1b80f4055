"""What the functions answer when they are given no model and no swing."""

import pytest

from storcap_xl.udfs import STORCAP_SIZE

THREE = [[0, 100], [0, 10], [2, 7]]
LISTS = {
    "three items": THREE,
    "fixed items": [[4, 4], [2.5, 2.5], [30, 30]],
    "empty and fixed items": [[0, 0], [7, 7], [0.2, 61.5], [0, 0]],
    "part pallets": [[0, 0.3 + item / 7] for item in range(60)],
}


def test_size_gives_the_figures_of_a_separate_solver():
    assert STORCAP_SIZE(THREE, 1, 1, 0.05) == 110
    assert STORCAP_SIZE(THREE, 1, 1, 0.05, 0) == 106
    assert STORCAP_SIZE(THREE, 1, 1.25, "none", 0) == 31
    assert STORCAP_SIZE(THREE, 1, 1, 0) == 100 + 10 + 7


@pytest.mark.parametrize("name", LISTS)
@pytest.mark.parametrize(
    ("lease", "shortage"), [(4, 0.05), (90, 0.05), (3, "none"), (0.9, "none"), (4, 0)]
)
def test_size_equals_the_command_line(storcap, tmp_path, name, lease, shortage):
    rows = [f"item {row},{low},{high}" for row, (low, high) in enumerate(LISTS[name])]
    path = tmp_path / "items.csv"
    path.write_text("\n".join(["Item,Min pallets,Max pallets", *rows]))
    options = ["--own-cost", 1, "--lease-cost", lease, "--shortage", shortage]
    options += ["--swing", 0.1] if shortage else []
    answer = storcap("size", path, *options, "--json").json()["answer"]
    assert STORCAP_SIZE(LISTS[name], 1, lease, shortage) == answer["positions"]
