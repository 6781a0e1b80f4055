"""One small history in every shape and spelling must give the same pallets."""

import datetime as dt

import pytest

from storcap_xl.errors import InputError
from storcap_xl.inputs.grid import Grid
from tests.inputs.asking import said
from tests.inputs.grids import read_grid

STOCK = [[3, 0], [5, 2], [1, 2]]
D1, D2, D3 = "2026-01-30", "2026-01-31", "2026-02-01"
OPENING = "sku;stock|007;4"


def grid(text):
    return Grid.of([line.split(";") for line in text.split("|")], "file", ";")


def read(text, opening=None, **settings):
    return read_grid(grid(text), "history", opening and grid(opening), **settings)


SHAPES = {
    "long": f"Date;Item;Stock|{D1};007;3|{D2};007;5|{D2};B;2|{D3};007;1|{D3};B;2",
    "long, dates under an unknown header": f"Wann;Item;Stock|{D1};007;3|{D2};007;5|{D2};B;2|{D3};007;1|{D3};B;2",
    "long, bins, out of order": "SKU;bin;On hand;day|007;x;1;3|007;x;3;1|B;x;1.5;2|B;y;0.5;2|007;x;5;2|B;x;2;3",
    "long, levels called quantity": f"date;item;qty|{D1};007;3|{D2};007;5|{D2};B;2|{D3};007;1|{D3};B;2",
    "long, units": f"date;item;stock;units per pallet|{D1};007;21;10|{D2};007;50;|{D2};B;0.6;0.3|{D3};007;1;10|{D3};B;0.31;0.3",
    "long, stamped": f"date;item;stock|{D1} 23:01;007;3|{D2} 23:01;007;5|{D2} 23:02;B;2|{D3} 23:00;007;1|{D3} 23:04;B;2",
    "long, subtotals": f"date;item;stock|{D1};007;3|{D2};007;5|{D2};B;2|{D2};Total;7|{D3};007;1|{D3};B;2|;B Total;4|Grand total;;13",
    "items down": f"Report||Item;Name;{D1};{D2};{D3};Total|007;Tea;3;5;1;9|B;Rice;;2;2;4|Total;;3;7;3;13",
    "items down, numbered": "sku;1;2;3|007;3;5;1|B;0;2;2",
    "items down, no corner": ";Nov;Dec;Jan|007;3;5;1|B;-;2;2",
    "items down, two sites, newest first": f"item;site;{D3};{D2};{D1}|007;N;1;2;3|007;S;0;3;0|B;N;2;2;0",
    "periods down": f"Date;Week;007;B;Total;Note|{D1};5;3;;3;ok|{D2};5;5;2;7;ok|{D3};5;1;2;3;|Total;;9;4;13;",
    "periods down, date last": f"No.;007;B;Date|1;3;;{D1}|2;5;2;{D2}|3;1;2;{D3}",
    "periods down, numbered": "period;007;B|1;3;0|2;5;2|3;1;2",
    "periods down, described": f"Code;007;B|Name;Tea;Rice|Cases per pallet;10;1|{D1};30;|{D2};41;2|{D3};1;2",
    "periods down, two sites": f"date;site;007;B|{D1};N;1;|{D1};S;2;|{D2};N;5;1|{D2};S;;1|{D3};N;1;2",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_of_stock(shape):
    data = read(SHAPES[shape], columns=["site=site"] if "two sites" in shape else [])
    assert (data.names, data.history.stock.tolist()) == (["007", "B"], STOCK)


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("day;sku;qty|1;007;-1|2;007;1|2;007;1|2;B;2|3;007;-4", {"repeats": "each"}),
        ("day;sku;In;Out|1;007;;1|2;007;3;1|2;B;2;|3;007;0;4", {}),
        ("day;sku;Delivery;Retrieval|1;007;;-1|2;007;3;-1|2;B;2;|3;007;0;-4", {}),
        ("day;sku;type;pallets|1;007;Issue;1|2;007;RECEIPT;2|2;B;delivery;2|3;007;retrieval;4", {}),
        ("day;sku;direction;qty|1;007;out;-1|2;007;in;2|2;B;in;2|3;007;out;-4", {}),
        (
            "day;sku;direction;qty|1;007;601;1|2;007;101;2|2;B;102;2|3;007;601;4",
            {"inbound": ("101", "102")},
        ),
        ("day;sku;qty;balance|1;007;-1;3|2;007;1;4|2;007;1;5|2;B;2;2|3;007;-4;1", {}),
    ],
)
def test_shapes_of_movements(text, settings):
    assert read(text, OPENING, **settings).history.stock.tolist() == STOCK


def test_quiet_days_count_and_dust_adds_no_pallet():
    data = read(
        f"date;item;qty|{D1};a;0.1|{D1};a;0.2|{D1};a;0.7|2026-02-02;a;-0.3|2026-02-02;a;-0.7"
    )
    assert data.history.totals.tolist() == [1, 1, 1, 0]
    assert "No opening stock" in said(data)


@pytest.mark.parametrize(
    ("dates", "first"),
    [
        (("30/01/2026", "31/01/2026", "01/02/2026"), D1),
        (("1/30/26", "1/31/26", "2/1/26"), D1),
        (("30.01.2026", "31.01.2026", "01.02.2026"), D1),
        (("26.01.30", "26.01.31", "26.02.01"), D1),
        (("30-Jan-26", "31-Jan-26", "01-Feb-26"), D1),
        (("Friday, January 30th, 2026", "Jan 31, 2026", "1 February 2026"), D1),
        (("2026년 1월 30일", "2026년 1월 31일", "2026년 2월 1일"), D1),
        (("2026-01-30T00:00:00Z", "2026/01/31", "2026-02-01 12:00 AM"), D1),
        (("46052", "46053", "46054"), D1),
        (("20260130", "20260131", "20260201"), D1),
        (("2025-11", "2025-12", "2026-01"), "Nov 2025"),
        (("Nov-25", "Dec-25", "Jan-26"), "Nov 2025"),
        (("202511", "202512", "202601"), "Nov 2025"),
        (("2025-W52", "2026-W01", "2026-W02"), "2025-12-22"),
        (("Q4 2025", "Q1 2026", "2026-Q2"), "Oct 2025"),
        (("Week 9", "Week 10", "Week 11"), "week 9"),
    ],
)
def test_dates(dates, first):
    a, b, c = dates
    for text in (f"date;item;stock|{c};x;1|{a};x;3|{b};x;5", f"item;{a};{b};{c}|x;3;5;1"):
        data = read(text)
        assert data.history.totals.tolist() == [3, 5, 1]
        assert data.periods.label(data.periods.keys[0]) == first


def test_dates_that_fit_either_order_are_asked_about():
    text = "date;item;stock|01/02/2026;x;1|02/01/2026;x;2"
    with pytest.raises(InputError, match=r"(?s)Try: --date-order dmy.*Try: --date-order mdy"):
        read(text)
    assert read(text, date_order="dmy").history.totals.tolist() == [2, 1]
    assert read(text, date_order="mdy").history.totals.tolist() == [1, 2]


def test_dates_that_a_spreadsheet_half_converted_are_refused():
    rows = [
        ["date", "item", "stock"],
        *([day, "x", 1] for day in (dt.date(2026, 11, 1), dt.date(2026, 12, 1), "13/01/2026")),
    ]
    with pytest.raises(InputError, match="swapped day and month"):
        read_grid(Grid.of(rows), "history")


@pytest.mark.parametrize(
    ("text", "opening", "message"),
    [
        (
            f"date;item;qty|{D1};007;-1|{D3};007;-5",
            OPENING,
            "item 007: its stock goes negative, to -2, on 2026-02-01",
        ),
        ("day;sku;type;qty|1;a;GR;1|2;a;GI;1", None, "(?s)for 'GR', 'GI'.*Try: --inbound GR"),
        ("day;sku;qty|1;7;-1", OPENING, "Spell the codes alike"),
        ("day;sku;qty;stock|1;a;1;1|2;a;1;7|3;a;-2;9", None, "follows the movements on only 0"),
        ("day;sku;stock|1;007;1", OPENING, "--opening goes with movements"),
        ("day;sku;in|1;a;1", None, '--column "out=HEADER"'),
        (f"date;item;Anzahl|{D1};a;1|{D2};a;1", None, 'Try: --column "quantity=Anzahl"'),
        ("Wann;item;stock|früh;a;1|spät;a;1", None, '--column "date=HEADER"'),
        (f"date;Ware;stock|{D1};1;1|{D1};2;1", None, "single snapshot"),
        (f"date;Towar;stock|{D1};1;1|{D1};2;1|{D2};1;1|{D2};2;1", None, '--column "item=HEADER"'),
        (f"Towar;{D1};{D2}|a;1;1", None, '--column "item=HEADER"'),
        (
            f"date;item;stock|{D1};a;1|2026-02-30;a;1",
            None,
            "date in A3 is '2026-02-30', which is not a date",
        ),
        (f"date;item;stock|{D1};a;1|{D2};;1", None, "item in B3 is blank"),
        (f"date;item;stock|{D1};a;-1", None, "negative"),
        (f"date;a;b|{D1};1;2|{D2};1;n/a", None, r"column C \(item b\).*C3 is 'n/a'"),
        (f"date;a|{D1};1|{D2};1|2026-13-01;1", None, "row 4: its date is '2026-13-01'"),
        (f"item;{D1};{D2};{D2}|a;1;2;3", None, "two columns are for 2026-01-31"),
        (f"date;item;stock;upp|{D1};a;60;5|{D2};a;60;6", None, "several pallet sizes"),
        ("date;item;qty|1926-01-01;a;1|2026-01-01;a;-1", None, "Check those two dates"),
    ],
)
def test_refusals(text, opening, message):
    with pytest.raises(InputError, match=message):
        read(text, opening)


def test_a_blank_period_is_missing_data_not_an_empty_warehouse():
    data = read(f"item;{D1};{D2};{D3}|a;1;;2")
    assert data.history.totals.tolist() == [1, 2]
    assert f"wholly blank: {D2}" in said(data)
