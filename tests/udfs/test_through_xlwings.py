"""The cell functions given what Excel sends. On Windows, behind xlwings' decorators and CallUDF."""

import datetime as dt
from decimal import Decimal

import pytest

from storcap_xl.solver.items.models.pallets import PalletClasses
from storcap_xl.solver.memory import forget_solves
from tests.windows_xlwings import OMITTED, call_udf, error_cell

ITEMS = ((0.0, 100.0), (0.0, 10.0), (2.0, 7.0))
NORMAL = pytest.approx(107.2787, abs=1e-4)


def ran(bounds=ITEMS, own=1.0, lease=1.0, risk=0.05, model=OMITTED):
    return call_udf("STORCAP_RAN", bounds, own, lease, risk, model)


@pytest.mark.parametrize(
    "bounds",
    [
        ITEMS,
        (("Min", "Max"), *ITEMS),
        (
            (None, None),
            (None, "max (pallets)"),
            (None, 100.0),
            (None, None),
            ("", 10.0),
            (2.0, 7.0),
        ),
        (("0", " 100 "), (Decimal(0), Decimal("10.00")), ("2,0", "7")),
        (("min", "max"), *ITEMS, *[(None, None)] * (1_048_576 - 4)),
    ],
    ids=["plain", "header", "blanks", "text and currency", "whole columns"],
)
def test_bounds_as_excel_sends_them(bounds):
    assert ran(bounds) == NORMAL


def test_a_single_cell_a_row_and_a_column():
    assert ran(100.0, model="exact") == pytest.approx(95)
    assert ran(((20.0, 120.0),), model="Exact ") == pytest.approx(115)
    assert ran(((50.0,), (50.0,)), risk=0.02, model="EXACT") == pytest.approx(90)


def test_blank_and_omitted_options_take_their_defaults():
    assert ran(model=None) == NORMAL
    for nothing in (None, OMITTED, ""):
        assert call_udf("STORCAP_RAN1", ITEMS, nothing) == pytest.approx(0.85 * 117)
        assert call_udf("STORCAP_CN", ITEMS, 1.0, 1.0, 0.05, 1.0, nothing, nothing) == NORMAL


@pytest.mark.parametrize("number", [2000, 2007, 2015, 2023, 2029, 2036, 2042, 2045, 2050])
def test_an_error_cell_is_refused_wherever_it_is(number):
    error = error_cell(number)
    for result in (
        ran(((error, 100.0), *ITEMS)),
        ran(((error,), (5.0,))),
        ran((*ITEMS, (None, error))),
        ran(lease=error),
        ran(model=error),
        call_udf("STORCAP_CN", ITEMS, 1.0, 1.0, 0.05, (("A",), (error,), ("B",))),
        call_udf("STORCAP_FULL", ITEMS, 1.0, 1.0, 0.05, error),
        call_udf("STORCAP_EOQ", ((8.0,), (2.0,)), 1.0, ((1.0,), (error,))),
    ):
        assert result.startswith("#VALUE! ")
        assert "error" in result


@pytest.mark.parametrize(
    ("change", "refusal"),
    [
        ({"lease": None}, "#VALUE! lambda2 is blank"),
        ({"own": OMITTED}, "#VALUE! lambda1 is blank"),
        ({"risk": None}, "#VALUE! alpha0 is blank"),
        ({"own": True}, "#VALUE! lambda1 is 'TRUE', which is not a number"),
        ({"own": ((1.0, 2.0),)}, "#VALUE! lambda1 must be one cell"),
        ({"own": "1,234"}, "#VALUE! lambda1 is '1,234', which may mean 1234 or 1.234"),
        ({"risk": 0.95}, "#NUM! the shortage probability (alpha0) is 0.95"),
        ({"risk": 0.0}, "#NUM! the normal model has no capacity that is never short"),
        ({"model": "poisson"}, "#VALUE! model is 'poisson'"),
        ({"bounds": (*ITEMS, *ITEMS, (5.0, 3.0))}, "#VALUE! bounds row 7: max 3 is below min 5"),
        ({"bounds": (*ITEMS, (5.0, None))}, "#VALUE! bounds row 4: max is blank"),
        ({"bounds": (*ITEMS, ("Total", 117.0))}, "#VALUE! bounds row 4: a cell is 'Total'"),
        ({"bounds": (("N/A",), (5.0,))}, "#VALUE! bounds row 1: a cell is 'N/A'"),
        ({"bounds": (("1O",), (5.0,))}, "#VALUE! bounds row 1: a cell is '1O'"),
        ({"bounds": ((0.0, dt.datetime(2026, 1, 2)),)}, "#VALUE! bounds row 1: a cell is the date"),
        ({"bounds": (("SKU", "Max"), (1.0, 9.0))}, "#VALUE! bounds has the header 'SKU'"),
        ({"bounds": ((1.0, 2.0, 3.0),)}, "#VALUE! bounds has 3 columns"),
        ({"bounds": ((-1.0, 2.0),)}, "#VALUE! bounds row 1: min -1 is negative"),
        ({"bounds": None}, "#VALUE! no item holds any stock"),
        ({"bounds": 1e12}, "#NUM! bounds row 1: max 1e+12 is over the limit"),
    ],
)
def test_refusals(change, refusal):
    assert ran(**change).startswith(refusal)


@pytest.mark.parametrize(
    ("classes", "sizes"),
    [
        (2.0, [1, 2]),
        (((0.67, 0.33),), [2, 1]),
        ((("share",), ("67%",), ("33%",)), [2, 1]),
        ((("ABC",), ("b",), ("A",), (None,), ("B",)), [1, 2]),
        ((("Zone",), (2.0,), (1.0,), (None,), (1.0,)), [2, 1]),
    ],
    ids=["count", "shares in a row", "shares as text", "labels", "numbers as labels"],
)
def test_classes(classes, sizes):
    bounds = (("min", "max"), *ITEMS[:2], (None, None), ITEMS[2])
    header, *rows = call_udf("STORCAP_CLASSES", bounds, 1.0, 1.0, 0.05, classes)
    assert header[:3] == ["Class", "Items", "Capacity"]
    assert [row[1] for row in rows] == sizes
    assert sum(row[2] for row in rows) == pytest.approx(
        call_udf("STORCAP_CN", bounds, 1.0, 1.0, 0.05, classes)
    )


@pytest.mark.parametrize(
    ("classes", "refusal"),
    [
        ((("A",), ("B",), ("B",)), "3 labels for 4 rows"),  # one row up from the items
        ((("ABC",), ("A",), (None,), ("B",)), "row 3: the label is blank"),
        (((0.5, 0.4),), "add up to 0.9"),
        (((20.0, 80.0),), "Give 20% as 0.2"),
    ],
)
def test_refused_classes(classes, refusal):
    assert refusal in call_udf("STORCAP_CN", (("min", "max"), *ITEMS), 1.0, 1.0, 0.05, classes)


def test_eoq_runs_row_for_row_and_feeds_the_other_functions():
    demand = (("Demand",), (500.0,), (None,), (0.0,), (80.0,))
    sizes = (("Units",), (10.0,), (None,), (None,), (10.0,))
    bounds = call_udf("STORCAP_EOQ", demand, 1.0, OMITTED, sizes)
    assert bounds == [["min", "max"], [0, 10], ["", ""], [0, 0], [0, 4]]
    assert call_udf("STORCAP_RAN1", bounds, 0.5) == 7
    assert call_udf("STORCAP_EOQ", ((50.0, 8.0),), 1.0, 3.0) == [[3, 13], [3, 7]]
    assert "row 2: units per pallet" in call_udf(
        "STORCAP_EOQ", ((5.0,), (5.0,)), 1.0, None, ((1.0,), (None,))
    )


def test_the_papers_example_from_cell_functions_alone():
    bounds = call_udf("STORCAP_EOQ", call_udf("STORCAP_DEMAND", 100.0, 10_000.0, 0.0448), 1.0)
    _, *rows = call_udf("STORCAP_COMPARE", bounds, 1.0, 1.0, 0.1, 5.0, 0.05, OMITTED)
    assert {row[0]: row[1] for row in rows} == pytest.approx(
        {"RAN": 649.1812, "CN": 748.2863, "FULL": 1190.6724, "RAN1": 1014.6656}, abs=1e-4
    )
    _, *curve = call_udf("STORCAP_CURVE", bounds, 1.0, 4.0, "pallets")
    for capacity, risk, overflow, *_, cost in curve:
        assert risk == call_udf("STORCAP_RISK", bounds, capacity, "pallets")
        assert cost == pytest.approx(capacity + 4 * overflow)
    assert curve[0][1] > 0.95 > 2e-5 > curve[-1][1]


def test_check_gives_the_reason():
    assert call_udf("STORCAP_CHECK", "ran", ITEMS, 1.0, 1.0, 0.05) == "OK"
    assert (
        call_udf("STORCAP_CHECK", "STORCAP_RAN", ITEMS, 1.0) == "lambda2 is blank. Enter a number"
    )
    assert "an error" in call_udf("STORCAP_CHECK", "RAN", ITEMS, 1.0, error_cell(2045), 0.05)
    assert "too many" in call_udf("STORCAP_CHECK", "RAN1", ITEMS, 0.5, 1.0)
    assert "no StorCap function" in call_udf("STORCAP_CHECK", "SUM")


def test_cells_that_need_the_same_solve_share_it(monkeypatch):
    solves, optimise = [], PalletClasses.optimise
    monkeypatch.setattr(
        PalletClasses, "optimise", lambda *given: solves.append(1) or optimise(*given)
    )
    forget_solves()
    arguments = (ITEMS, 1.0, 3.0, 0.05, 2.0, None, "pallets")
    for name in ("STORCAP_CN", "STORCAP_CLASSES", "STORCAP_COMPARE"):
        call_udf(name, *arguments)
    assert ran(lease=3.0, model="pallets") == 106
    assert len(solves) == 2  # CN and RAN
    assert ran(((0.0, 200.0), *ITEMS[1:]), lease=3.0, model="pallets") == 201
