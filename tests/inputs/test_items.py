"""Item lists: the ways to give a max, totals, and rows that cannot be sized."""

import pytest

from storcap_xl.errors import InputError
from storcap_xl.inputs.grid import Grid
from tests.inputs.asking import said
from tests.inputs.grids import read_grid


def read(text, **settings):
    grid = Grid.of([line.split(",") for line in text.split("|")], delimiter=",")
    return read_grid(grid, "items", **settings)


@pytest.mark.parametrize(
    ("text", "settings", "low", "high"),
    [
        ("item,min,max|a,2,7", {}, 2, 7),
        ("SKU , Maximum Stock (pallets)|a,7", {}, 0, 7),
        ("item,min,max,Units/Pallet|a,20,75,10", {}, 2, 7.5),
        ("item,demand|a,50", {"order_ratio": 4}, 0, 20),
        ("item,demand,safety stock,units per pallet|a,500,30,10", {"order_ratio": 1}, 3, 13),
        # Harris: sqrt(2 × 1300 × 8 / 0.225) = 304.05 units, whatever the pallet size.
        ("item,demand,order cost,holding cost,units per pallet|a,1300,8,0.225,10", {}, 0, 30.40468),
        ("item,demand,order cost,holding cost|a,50,,", {"order_ratio": 1}, 0, 10),
        ("item,demand,order qty,safety stock|a,999,12,3", {}, 3, 15),
        ("item,order qty|a,12", {}, 0, 12),
        ("item,top|a,12", {"columns": (("max", "TOP"),)}, 0, 12),
    ],
)
def test_ways_to_a_min_and_max(text, settings, low, high):
    bounds = read(text, **settings).bounds
    assert (bounds.low[0], bounds.high[0]) == pytest.approx((low, high))


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("b,5,3,1,A", "max 3 is below min 5"),
        ("b,1,,1,A", "max in C3 is blank"),
        ("b,x,3,1,A", "min in B3 is 'x', which is not a number"),
        ("b,#N/A,3,1,A", "min in B3 is the error #N/A"),
        ("b,-1,3,1,A", "min in B3 is -1, which is negative"),
        ("b,1,3,0,A", "upp in D3 is 0, but is needed"),
        ("b,1,3,1,", "class in E3 is blank, but other items have a class"),
        ("b,1,1e12,1,A", "typing slip"),
        ("b,1,3,500,1,A", "more fields than the header"),
    ],
)
def test_a_faulty_row_stops_the_run_or_is_listed(row, reason):
    text = f"item,min,max,upp,class|a,0,4,1,A|{row}|idle,0,0,,"
    with pytest.raises(InputError, match=r"row 3 \(item b\).*--skip-incomplete") as refusal:
        read(text)
    assert reason in str(refusal.value)
    items = read(text, skip_incomplete=True)
    assert items.names == ["a", "idle"]
    assert reason in said(items)


@pytest.mark.parametrize(
    "total",
    [
        "Total,,12",
        "GRAND TOTAL:,,99",
        "합계,,12",
        "A Total,,99",
        ",Subtotal,99",
        "Drinks total,,12",
        ",,12",
        "-,Total,12",
    ],
)
def test_totals_are_named_and_never_counted(total):
    items = read(f"item,group,max|x,A,5|y,A,7|{total}|z,B,1")
    assert items.names == ["x", "y", "z"]
    assert "Not counted, as totals: row 4" in said(items)


def test_an_item_named_like_a_total_is_kept():
    items = read("item,name,max|x,Colgate Total,5|Total Care Shampoo,,7|z,Total,1")
    assert items.bounds.high.tolist() == [5, 7, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Ware,Hoch|a,5", """(?s)'Ware', 'Hoch'.*Try: --column "max=Hoch\""""),
        ("item,demand|a,5", "--order-ratio"),
        ("item,max,Max|a,5,6", "may both be the max column"),
        ("item,annual demand,weekly demand,cover|a,5,6,30", "may both be the demand column"),
        ("item,max", "no data below the header"),
    ],
)
def test_unclear_headers(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_an_item_that_is_listed_twice_is_asked_about():
    with pytest.raises(InputError, match="row 2 and row 3 are both for 'a'"):
        read("item,max|a,5|a,6")
    items = read("item,max|a,5|a,6", repeats="each")
    assert items.bounds.high.tolist() == [5, 6]
    assert "Each row is stock of its own" in said(items)


def test_a_setting_that_no_row_needs_is_named():
    assert read("item,max|a,5", order_ratio=1).warnings == (
        "The order ratio was not used: no row needs it.",
    )


def test_a_column_that_was_not_used_is_named():
    assert read("item,Price,max|a,2,5").basis.endswith(
        "each item's max. Quantities were read as pallets. Columns not used: Price."
    )
