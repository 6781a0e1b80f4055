"""Each kind of fault in the cases, in other words and layouts, against totals worked out by hand."""

import shlex
from pathlib import Path

import openpyxl
import pytest

from tests.inputs.asking import COSTS, answers, at_once_or_asked, try_lines

D = [f"2026-03-{day:02}" for day in range(1, 29)]
COUNTS = {
    f"stan {D[n]}.csv": f"Kod,Lot,Wolne,Cases per pallet,Cena|417,X,{240 - 60 * n},60,9|952,Y,{50 + 100 * n},50,14"
    for n in range(3)
}
MOVES = f"Date,Item,Qty|{D[0]},a,10|{D[2]},a,5"
ISSUES = f"Date,Item,Qty|{D[1]},a,4|{D[3]},a,2"
WEEKS = "|".join(f"a,2027-{month:02}-{day:02},73" for month in (1, 2) for day in (4, 11, 18, 25))

# The first, peak and last total; or, of an item list, the summed min, mean and max.
LIKELIEST = {
    "receipts and issues by the sheets' names": ({"Productos": "Codigo,Precio|a,3", "Entradas": MOVES, "Salidas": ISSUES}, "", [10, 11, 9]),
    "receipts and issues on nameless sheets": ({"Sheet1": MOVES, "Sheet2": ISSUES}, "", [10, 11, 9]),
    "the opening stock on a third sheet": ({"Opening": "Item,Stock|a,7|b,3", "Goods in": f"GRN date,Item,Qty received|{D[0]},a,10|{D[2]},a,5", "Goods out": f"Ship date,Customer,SKU,Qty shipped|{D[1]},x,a,12|{D[3]},y,b,2"}, "", [20, 20, 11]),
    "a sheet for each month": ({"Jan": f"Date,Item,Qty|{D[0]},a,10|{D[2]},a,-5", "Feb": f"Date,Item,Qty|{D[5]},a,24|{D[6]},a,-12"}, "", [10, 29, 17]),
    "one pallet size beside items in columns": (f"Date,A,B,Units per pallet|{D[0]},15,6,10|{D[1]},25,6,10|{D[2]},7,9,10", "--units-per-pallet 10", [3, 4, 2]),
    "a sheet for each count": ({"2026-01-05": "Item,Stock|a,3|b,4", "2026-01-12": "Item,Stock|a,5|b,4"}, "", [7, 9, 9]),
    "pallet sizes on another sheet": ({"List": "Item,Max|a,300|b,400", "Master": "Item,Units per pallet|a,10|b,20"}, "", [0, 25, 50]),
    "signs in brackets": (f"Date,Item,Quantity,Type|{D[0]},a,50,Receipt|{D[1]},a,5,Adjustment (+)|{D[2]},a,30,Adjustment (-)|{D[3]},a,5,Issue", "", [50, 55, 20]),
    "a receipt with a minus in its name": (f"Date,Item,Quantity,Type|{D[0]},a,50,Receipt|{D[1]},a,20,Receipt-|{D[2]},a,5,Issue", "", [50, 50, 25]),
    "a reversal that is named as inbound": (f"Date,Item,Kind,Qty|{D[0]},a,A1,50|{D[1]},a,A2,-20|{D[2]},a,B,-15", "--inbound A1 --inbound A2", [50, 50, 15]),
    "a year from July": ("FY,Month,Item,Qty|FY25,Jul,a,50|FY25,Dec,a,-40|FY25,Jan,a,30|FY25,Jun,a,-20|FY26,Jul,a,-5", "", [50, 50, 15]),
    "a fiscal year under a plain header": ("Year,Month,Item,Qty|2025,10,a,50|2025,12,a,-40|2025,1,a,30|2025,6,a,-20|2026,10,a,-5", "", [50, 50, 15]),
    "a year that names two": ("Financial Year,Month,Item,Qty|2025/26,Apr,a,50|2025/26,Dec,a,-40|2025/26,Jan,a,30|2026/27,Apr,a,-20", "", [50, 50, 20]),
    "dozens": (f"Date,Item,Qty,Unit|{D[0]},a,10,Dozen|{D[1]},a,-60,Each|{D[2]},a,-10,pcs", "--units-per-pallet 10", [12, 12, 5]),
    "two sizes of box": (f"Date,Item,Qty,Unit|{D[0]},a,10,Box of 12|{D[1]},a,-10,Box of 6", "--units-per-pallet 10", [12, 12, 6]),
    "boxes of each item's own size": (f"Date,Item,Qty,Unit,Units per case|{D[0]},a,10,BOX,12|{D[1]},a,-60,PC,12", "--units-per-pallet 10", [12, 12, 6]),
    "grams beside kilograms": (f"Date,Item,Qty,Unit|{D[0]},a,10,kg|{D[1]},a,-3000,g|{D[2]},a,-2,kg", "--units-per-pallet 1", [10, 10, 5]),
    "an abbreviated unit": (f"Date,Item,Qty,Unit|{D[0]},a,10,Roll|{D[1]},a,-6,rolls|{D[2]},a,-2,RL", "--units-per-pallet 1", [10, 10, 2]),
    "cases beside pieces on a pallet": ("Item,Max (cases),Pieces per pallet,Units per case|a,100,240,12", "", [0, 2.5, 5]),
    "stock beside receipts": (f"Part,Date,Free,Received|a,{D[0]},20,0|a,{D[1]},30,10|a,{D[2]},22,0|a,{D[3]},27,5", "", [20, 30, 27]),
    "stock beside sales": (f"SKU,Date,Left,Sold|a,{D[0]},20,0|a,{D[1]},17,3|a,{D[2]},12,5|a,{D[3]},27,5", "", [20, 27, 27]),
    "in and out under unknown headers": (f"Data,Towar,Przychod,Rozchod|{D[0]},a,10,|{D[1]},a,,4|{D[2]},a,5,|{D[3]},a,,6|{D[0]},b,3,", "", [13, 14, 8]),
    "movements headed Demand": (f"Created,Product,Type,Demand|{D[0]},a,Receipt,40|{D[1]},a,Delivery,15", "", [40, 40, 25]),
    "a line that only ever sends": (f"Date,Product,From,To,Done|{D[0]},a,PLANT/Line 1,PLANT/Stock,50|{D[1]},a,PLANT/Stock,Customers,18", "", [50, 50, 32]),
    "production that only ever takes": (f"Date,Product,From,To,Done|{D[0]},a,Vendors,WH/Stock,50|{D[1]},a,WH/Stock,WH/Production,18|{D[2]},a,Vendors,WH/Stock,20|{D[3]},a,WH/Stock,Customers,8", "", [50, 52, 44]),
    "time zones": ("Date,Item,Quantity|2025-03-29T08:00:00.123-05,a,20|2025-03-30 09:15:00 +0530,a,-5|2025-03-31 10:00:00 CEST,a,3", "", [20, 20, 18]),
    "week 53 in rows": ("Week,Item,Stock|2025-W52,a,3|2025-W53,a,9|2026-W01,a,4", "", [3, 9, 4]),
    "a stock card that starts with an issue": (f"Date,Item,Doc,Qty,Balance|{D[0]},a,X,5,25|{D[1]},a,Y,10,15|{D[2]},a,X,4,19|{D[2]},b,Y,60,10|{D[3]},b,X,5,15", "", [95, 95, 34]),
    # 30 days of cover, at 1 and at 2 a day.
    "demand over 90 days": ("Item,Sales_90d,On hand|a,90,3|b,180,4", "--cover 30", [0, 90, 180]),
    "demand over 13 weeks": ("Item,13 Week Usage|a,91|b,182", "--cover 30", [0, 90, 180]),
    "a yearly demand under another header": ("sku,weight,yearly_volume|a,3,730|b,1,365", "--cover 30", [0, 90, 180]),
    # A month's cover at 73 a week.
    "a forecast by week": (f"Item,Week starting,Forecast|{WEEKS}", "--cover 30.41666667", [317.202] * 3),
    "a forecast as a weekly rate": (f"Item,Week starting,Forecast|{WEEKS}", '--cover 7 --column "demand=Forecast (a week)"', [73, 73, 73]),
    # One order of sqrt(2 × 1 × 200) = 20 serves both customers, above one safety stock of 3.
    "a forecast's customers share their stock": ("Customer,Item,Month,Demand,Safety stock|x,a,2027-01,150,3|y,a,2027-01,50,3|x,a,2027-02,40,3|y,a,2027-02,10,3", "--order-ratio 1", [13, 13, 8]),
    "a forecast under unknown headers": ("Item,ds,yhat|a,2027-01-01,10|a,2027-02-01,30|a,2027-03-01,20", "--cover 30.41666667", [10, 30, 20]),
    "actuals beside a forecast": ("Item,Version,Jan,Feb|a,Actuals 2025,5,6|a,Consensus,7,8|b,Actuals 2025,1,1|b,Consensus,2,2", "--cover 30.41666667", [9, 10, 10]),
    "columns of sales beside a forecast": ("Item,Sales Jan,Sales Feb,Forecast Jan,Forecast Feb|a,5,6,7,8", "--cover 30.41666667", [7, 8, 8]),
    "a row of averages in a text file": ("Item,Min,Max|a,2,10|b,4,20|c,6,36|Average,4,22", "", [12, 39, 66]),
    "a pallet size beside item columns": (f"Date,Oats,Rye,Pallet height|{D[0]},3,4,2|{D[1]},5,4,2", "", [7, 9, 9]),
}  # fmt: skip


def totals(result):
    return [round(total["pallets"], 3) for total in result["reading"]["totals"].values()]


@pytest.mark.parametrize("kind", LIKELIEST)
def test_the_likeliest_reading_is_right_and_can_be_kept(storcap, export, kind):
    content, options, expected = LIKELIEST[kind]
    arguments = ["read", export(content), "--json", *shlex.split(options)]
    assert totals(at_once_or_asked(storcap, *arguments)[0]) == expected

    # The draft has the likeliest answers, so a planner who agrees deletes the question marks.
    storcap(*arguments, "--save-mapping", "mapping.csv")
    Path("agreed.csv").write_bytes(Path("mapping.csv").read_bytes().replace(b"?,", b","))
    kept = [word for word in arguments if word not in ("--inbound", "A1", "A2")]
    assert totals(storcap(*kept, "--mapping", "agreed.csv").json()) == expected


def test_a_folder_of_counts_is_no_cross_table(storcap, export):
    results = at_once_or_asked(storcap, "read", export(COUNTS, "counts"), "--json")
    assert totals(results[0]) == [5, 7, 7]


def test_receipts_and_issues_in_two_files(storcap, export):
    folder = export({"receipts.csv": MOVES, "issues.csv": ISSUES}, "moves")
    assert [totals(result) for result in answers(storcap, "read", folder, "--json")] == [
        [10, 11, 9]
    ]


def test_a_forecast_whose_months_come_round_again_keeps_them_all(storcap, export):
    months = "Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    file = export(f"Item,{months}|a,{','.join(['10'] * 12)},30,20")
    result = storcap("read", file, "--cover", 30.41666667, "--json").json()
    assert result["reading"]["totals"]["peak"]["period"] == "Nov (year 2)"
    assert totals(result) == [10, 30, 20]


def test_size_takes_the_date_order_that_it_asks_for(storcap, export):
    file = export("Item,Date,Forecast|a,01/01/2027,10|a,01/02/2027,30|a,01/03/2027,20")
    results = answers(storcap, "size", file, "--cover", 30.41666667, *COSTS)
    assert [10, 30, 20] in map(totals, results)


REFUSED = {
    "a count by bin, with dates of receipt": ("history", f"Location,Product,Date received,Qty|R1,a,{D[0]},60|R2,a,{D[5]},45|R3,b,{D[2]},80|R4,c,{D[9]},30", "snapshot"),
    "a count on one date": ("history", f"Date,Item,Stock|{D[0]},a,3|{D[0]},b,4", "snapshot"),
    "a count on one date, to be sized": ("size", "Date,Item,Stock|1,a,3|1,b,4", "snapshot"),
    "invoices with a few returns": ("history", f"InvoiceNo,StockCode,Quantity,InvoiceDate|1,A,6,{D[0]}|2,B,6,{D[0]}|C3,A,-1,{D[1]}|4,B,24,{D[2]}|5,B,24,{D[3]}", "sold"),
    "order lines with no dates": ("size", "Order ID,Customer,Product,Quantity|1,x,a,4|2,y,a,9|3,x,b,1", "sold"),
    "units sold": ("history", f"Date,Product,Units Sold,Revenue|{D[0]},a,4,20|{D[1]},a,9,45", "sold"),
    "units sold, to be sized": ("size", f"Date,Product,Units Sold,Revenue|{D[0]},a,4,20|{D[1]},a,9,45", "sold"),
    "order lines as a history": ("history", f"Order Date,SKU,Order Quantity|{D[0]},a,4|{D[1]},a,9", "sold"),
    "an item master": ("size", "SKU,Length (cm),Weight,Units per pallet,Price|a,3,5,60,2.5|b,3,6,40,3", "--items"),
    "an item master as a history": ("history", "SKU,Description,Units per pallet|a,x,60|b,y,40", "--items"),
    "two lists of unequal length": ("size", "SKU,Max,,SKU,Max|a,10,,c,4|b,3,,,", "side by side"),
    "two ledgers": ("history", f"Date,Item,Qty,,Date,Item,Qty|{D[0]},a,10,,{D[1]},a,4|{D[2]},a,3,,{D[3]},b,1", "side by side"),
}  # fmt: skip


@pytest.mark.parametrize("kind", REFUSED)
def test_a_file_is_told_what_it_is_and_offered_nothing(storcap, export, kind):
    command, text, word = REFUSED[kind]
    refusal = storcap(command, export(text), *COSTS)
    assert (refusal.code, try_lines(refusal.err)) == (2, [])
    assert word in refusal.err


def test_months_that_recur_in_rows_need_a_year(storcap, export):
    rows = "|".join(f"a,{month},{n + 9}" for n, month in enumerate(("Nov", "Dec", "Jan", "Nov")))
    assert (
        "row 2 and row 5" in storcap("read", export(f"Item,Month,Demand|{rows}"), "--cover", 9).err
    )


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("Item,Max|a,4|b,6|,400|c,3", "some figures have no item (row 4)"),
        ("Produkt,Termin,Menge|a,2027-01-10,60|a,2027-02-10,45|b,2027-03-01,80|b,2026-12-01,9|c,2027-03-09,30", "snapshot"),
        (f"Date,Item,Qty,Unit|{D[0]},a,10,BOX|{D[1]},a,-60,PC", "unit:NAME=12"),
        ("Item,Temperature,Max|a,frozen,10|b,,20|c,ambient,5", "'Temperature' is blank for some items, as in B3"),
        (f"Date,Item,Qty,Balance|{D[0]},a,5,25|{D[1]},a,10,15|{D[2]},a,4,19|{D[2]},b,60,10", "may be off by 65 pallets"),
        (f"Date,Item,Type,Qty|{D[0]},a,Receipt,9|{D[1]},a,Issue,-4|{D[2]},a,Cycle check,0", "'Cycle check' have no quantity"),
    ],
)  # fmt: skip
def test_what_may_spoil_the_answer_stops_the_run(storcap, export, text, word):
    run = storcap("read", export(text))
    assert run.code == 2
    assert word in run.err


def test_skipping_rows_does_not_drop_an_item_that_dips(storcap, export):
    file = export(f"Date,Item,Qty|{D[0]},a,-40|{D[0]},b,9|{D[1]},a,90|{D[2]},b,-5|{D[2]},a,-20")
    assert "goes negative" in storcap("read", file, "--skip-incomplete").err


def test_a_faulty_first_receipt_is_named_and_not_the_dip_that_follows(storcap, export):
    assert "C2 is 'n/a'" in storcap("read", export(f"Date,Item,Qty|{D[0]},a,n/a|{D[1]},a,-4")).err


def test_a_stray_cell_is_named_and_left_out(storcap, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["item", "max"])
    book.active.append(["a", 5])
    book.active["BG100000"] = "x"
    book.save(tmp_path / "a.xlsx")
    result = storcap("read", tmp_path / "a.xlsx", "--json").json()
    assert totals(result) == [0, 2.5, 5]
    assert result["reading"]["notes"] == ["Not counted, as headings or notes: row 100000 (x)."]
