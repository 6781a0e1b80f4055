"""Lots apart, against the same stock with each lot as an item of its own."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.inputs.asking import draft_mapping, question_of, study_history, study_items
from tests.study.made_up import BLOCK, DAYS, SYSTEM_HEADER, write

TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
FINANCE = {"floor_cost": 60, "interest": 0.08, "life": 15, "lease_cost": 150, "shortage": 0.05}
LENGTH = 14


class Lots:
    """Three items' lots, which run down. Some are there from the start, and some at the end."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.names = [(item, f"L{lot}") for item in "abc" for lot in range(4)]
        self.stock = np.zeros((LENGTH + 1, len(self.names)), dtype=int)  # from the opening stock
        for lot in range(len(self.names)):
            first = rng.integers(0, 8) * (lot % 4 > 0)
            issues = np.cumsum(rng.integers(1, 60, LENGTH + 1 - first))
            self.stock[first:, lot] = np.maximum(rng.integers(200, 600) - issues, 0)
        self.stock[:, 0] += 1000  # so that every day has a movement

    def rows(self, figures):
        return [
            (DAYS[day], *self.names[lot], figures[day, lot], self.stock[day + 1, lot])
            for day, lot in zip(*np.nonzero(figures), strict=True)
        ]

    def count(self, day):
        return [(*name, stock) for name, stock in zip(self.names, self.stock[day], strict=True)]


def files_of(lots, shape, folder):
    """The main file, and the options that go with it."""
    path, keys, moves = folder / "main.csv", ["Date", "Item", "Batch"], np.diff(lots.stock, axis=0)
    if shape == "levels":
        return write(path, [*keys, "Stock"], [row[:4] for row in lots.rows(lots.stock[1:])]), {}
    if shape == "cross table":
        rows = [(*name, *stock) for name, stock in zip(lots.names, lots.stock[1:].T, strict=True)]
        return write(path, [*keys[1:], *DAYS[:LENGTH]], rows), {}
    if shape == "balances":
        return write(path, [*keys, "Quantity", "Balance"], lots.rows(moves)), {}
    count = write(folder / "count.csv", [*keys[1:], "Stock"], lots.count(-(shape == "closing")))
    return write(path, [*keys, "Quantity"], [row[:4] for row in lots.rows(moves)]), {shape: count}


@pytest.mark.parametrize("shape", ["levels", "cross table", "balances", "opening", "closing"])
@given(seed=st.integers(0, 12))
def test_each_lot_is_rounded_to_pallets_and_to_lanes_on_its_own(tmp_path_factory, shape, seed):
    lots, folder = Lots(seed), tmp_path_factory.mktemp("lots")
    path, options = files_of(lots, shape, folder)
    options |= FINANCE | {"units_per_pallet": 30, "growth": 0.07, "occupancy": 0.9}
    options["systems"] = write(folder / "systems.csv", SYSTEM_HEADER, [BLOCK])
    apart = study_history(path, lots_apart=True, **options)
    pallets = np.ceil(lots.stock[1:] / 30)
    assert apart.zone.history.totals.tolist() == pallets.sum(axis=1).tolist()
    assert apart.item_count == 3
    rows = [(day, *stock) for day, stock in zip(DAYS, lots.stock[1:], strict=False)]
    each = write(folder / "each.csv", ["Date", *map("".join, lots.names)], rows)
    options.pop(shape, None)
    as_items = study_history(each, **options).result
    assert apart.result.positions == as_items.positions
    assert apart.result.cost == pytest.approx(as_items.cost)


def test_georgia_tech_isye_6202(tmp_path):
    """One lot of 47 pallets runs down evenly, 4 high and 3 deep."""
    rows = [(day, "a", "L1", 47 - gone) for gone, day in enumerate(DAYS[:47])]
    path = write(tmp_path / "lot.csv", ["Date", "Item", "Lot", "Stock"], rows)
    lots = study_history(path, lots_apart=True, **TERMS).data.lots
    assert lots.summed(np.ceil(lots.pallets / 12)).mean() == pytest.approx(2.47, abs=0.005)


def totals(path, **options):
    return study_history(path, lots_apart=True, **TERMS, **options).zone.history.totals.tolist()


def test_an_opening_stock_with_no_lots_goes_to_the_lots_that_are_issued(export):
    path = export("Date,Item,Lot,Qty|2026-01-01,a,new,5|2026-01-02,a,old,-2|2026-01-03,a,old,-2")
    opening = export("Item,Stock|a,7", "opening.csv")
    assert totals(path, opening=opening, units_per_pallet=10) == [3, 3, 2]


def test_issues_that_name_no_lot_leave_their_item_pooled_as_a_premise(export):
    path = export(
        "Date,Item,Lot,Qty|2026-01-01,a,1,5|2026-01-01,a,2,4|2026-01-01,b,1,5|2026-01-01,b,2,4"
        "|2026-01-02,a,,-9|2026-01-02,b,1,-5"
    )
    study = study_history(path, lots_apart=True, units_per_pallet=10, **TERMS)
    assert study.zone.history.stock.tolist() == [[1, 2], [0, 1]]
    assert any("lots of 1 item share pallets" in premise for premise in study.premises)


def test_each_stay_is_a_lot_unless_a_column_says_otherwise(export):
    rows = "|a,5,2026-01-01,2026-01-03,x|a,4,2026-01-02,2026-01-03,x"
    assert totals(export(f"Item,Qty,Date in,Date out,Note{rows}"), units_per_pallet=10) == [1, 2, 0]
    assert totals(export(f"Item,Qty,Date in,Date out,Lot{rows}"), units_per_pallet=10) == [1, 1, 0]


def two_days(headers, *rows):
    return f"Date,Item,{headers},Stock|" + "|".join(
        f"2026-01-0{day},a,{row}" for day in (1, 2) for row in rows
    )


@pytest.mark.parametrize(
    "header",
    ["Lot no", "Charge", "Chargennummer", "N° de lot", "Lote", "로트번호", "Supplier batch"],
)
def test_a_lots_headers(export, header):
    path = export(two_days(f"{header},Bin", "x,1,4", "y,2,4", "y,3,1"))
    assert totals(path, units_per_pallet=10) == [2, 2]


def test_a_bin_is_no_lot_unless_the_planner_says_so(export):
    path = export(two_days("Bin", "x,4", "y,4"))
    study = study_history(path, lots_apart=True, units_per_pallet=10, **TERMS)
    assert study.zone.history.totals.tolist() == [1, 1]
    assert any("No use was made of --lots-apart" in warning for warning in study.warnings)
    assert totals(path, units_per_pallet=10, columns={"lot": "Bin"}) == [2, 2]


def test_a_saved_mapping_keeps_lots_apart_and_bins_together(export):
    path = export(two_days("Lot,Bin", "x,1,4", "y,2,4", "y,3,1"))
    draft_mapping(path, units_per_pallet=10, lots_apart=True).save("mapping.csv")
    assert study_history(path, mapping="mapping.csv", **TERMS).zone.history.totals.tolist() == [
        2,
        2,
    ]


def test_pooling_is_asked_about_over_two_percent(export):
    options = {"units_per_pallet": 10, **TERMS}
    assert study_history(export(two_days("Lot", "x,495", "y,5")), **options).warnings == []
    path = export(two_days("Lot", "x,485", "y,5"))
    given = question_of(study_history, path, **options).answers
    peaks = [study_history(path, **options, **one).zone.history.totals.max() for one in given]
    assert peaks == [49, 50]


def test_lots_of_whole_pallets_are_a_premise_only_in_lanes(export, tmp_path):
    path = export(two_days("Lot", "x,3", "y,4"))
    systems = write(tmp_path / "systems.csv", SYSTEM_HEADER, [BLOCK])
    plain = study_history(path, **TERMS)
    assert not any("--lots-apart" in text for text in [*plain.premises, *plain.warnings])
    premises = study_history(path, systems=systems, **FINANCE).premises
    assert any("100% more lanes" in text and "--lots-apart" in text for text in premises)


def test_each_zone_has_its_own_lots(export, tmp_path):
    rows = ("x,frozen,3", "y,frozen,4", "x,ambient,3", "y,ambient,4", "z,ambient,13")
    systems = write(tmp_path / "systems.csv", SYSTEM_HEADER, [BLOCK])
    path = export(two_days("Lot,Temperature", *rows))
    study = study_history(path, systems=systems, lots_apart=True, **FINANCE)
    assert [zone.design.lanes for zone in study.parts.values()] == [2, 4]


def test_an_item_lists_rows_are_apart_anyway(export):
    study = study_items(export("Item,Lot,Max|a,x,3|b,y,4"), lots_apart=True, **TERMS)
    assert any("No use was made of --lots-apart" in warning for warning in study.warnings)
