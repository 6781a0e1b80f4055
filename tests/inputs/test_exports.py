"""Each kind of export in other words and layouts than the cases, against totals worked out by hand."""

import shlex

import pytest

from storcap_xl import Mapping
from tests.inputs.asking import answers, at_once_or_asked, try_lines

PARTS = ("of", "name", "means", "sheet")


@pytest.fixture
def read(storcap, tmp_path, monkeypatch):
    """Files are texts with | between rows and ; between cells. Further ones are named by keyword."""
    monkeypatch.chdir(tmp_path)

    def arguments(text, options="", **files):
        for name, content in {"main": text, **files}.items():
            (tmp_path / f"{name}.csv").write_text(content.replace("|", "\n"), "utf-8")
        others = [word for name in files for word in (f"--{name}", f"{name}.csv")]
        return ["read", "main.csv", "--json", *others, *shlex.split(options)]

    return arguments


def totals(result):
    return [round(total["pallets"], 3) for total in result["reading"]["totals"].values()]


D = [f"2026-03-{day:02}" for day in range(1, 10)]
# The first, peak and last total of a history; or the summed min, mean and max of an item list.
READ = {
    "Spanish in and out": (f"Fecha;Artículo;Entradas;Salidas|{D[0]};a;10;|{D[1]};a;5;3|{D[2]};a;;8", [10, 12, 4]),
    "Portuguese types": (f"Data;Produto;Tipo;Qtde|{D[0]};a;Entrada;10|{D[1]};a;Saída;4|{D[2]};a;Compra;1", [10, 10, 7]),
    "French sens": (f"Date;Code article;Sens;Qté|{D[0]};a;Entrée;10|{D[1]};a;Sortie;4", [10, 10, 6]),
    "German S/H": (f"Buchungsdatum;Material;S/H;Menge|{D[0]};a;S;10|{D[1]};a;H;4", [10, 10, 6]),
    "Korean": (f"일자;품목코드;구분;수량|{D[0]};a;입고;10|{D[1]};a;출고;4", [10, 10, 6]),
    "known words under any header": (f"Date;Item;X7;Qty|{D[0]};a;Receipt;10|{D[1]};a;Issue;4", [10, 10, 6]),
    "In and Out, which is also a month": (f"Date;Item;X7;Qty|{D[0]};a;In;10|{D[1]};a;Out;4", [10, 10, 6]),
    "deliveries beside receipts": (f"Date;Item;Type;Qty|{D[0]};a;Receipt;10|{D[1]};a;Delivery;4", [10, 10, 6]),
    "delivery columns": (f"Date;Item;Receipts;Deliveries|{D[0]};a;10;0|{D[1]};a;0;4", [10, 10, 6]),
    "SAP types and document lines": (f"Item;Material;Posting Date;MvT;Quantity|1;a;{D[0]};101;10|2;a;{D[1]};321;10|1;a;{D[1]};102;2|1;a;{D[2]};261;3", [10, 10, 5]),
    "SAP stock kinds": (f"Date;Material;Unrestricted;Blocked|{D[0]};a;10;2|{D[1]};a;5;", [12, 12, 5]),
    "Dynamics, signed": (f"Posting Date;Entry Type;Item No.;Quantity|{D[0]};Purchase;a;10|{D[1]};Sale;a;-4|{D[2]};Transfer;a;-3|{D[2]};Transfer;a;3", [10, 10, 6]),
    "a second date under any header": (f"Item;Qty;Date;Koniec|a;4;{D[0]};{D[2]}|b;3;{D[1]};", [4, 7, 3]),
    "ERPNext places": (f"Posting Date;Item Code;Source Warehouse;Target Warehouse;Qty|{D[0]};a;;Stores;10|{D[1]};a;Stores;;4", [10, 10, 6]),
    "Odoo shelves": (f"Date;Product;From;To;Done|{D[0]};a;Partners/Vendors;WH/Input;10|{D[1]};a;WH/Input;WH/Stock/Shelf 1;10|{D[2]};a;WH/Stock/Shelf 1;Virtual Locations/Scrap;3", [10, 10, 7]),
    "a balance under any header, newest first": (f"Date;Item;Qty;Z|{D[2]};a;-1;104|{D[1]};a;-5;105|{D[1]};a;10;110|{D[0]};a;-2;100", [100, 105, 104]),
    "a balance before each row": (f"Date;Item;Qty;Z|{D[0]};a;-2;102|{D[1]};a;10;100|{D[2]};a;-5;110|{D[3]};a;-1;105", [100, 110, 104]),
    "a balance with unknown types": (f"Date;Item;Type;Qty;Balance|{D[0]};a;P;2;8|{D[1]};a;Q;5;13|{D[1]};b;P;1;4|{D[2]};a;P;3;10", [13, 17, 14]),
    "a monthly summary": ("Month;Item;Opening;In;Out;Closing|2026-01;a;5;10;3;12|2026-02;a;12;0;4;8|2026-03;a;8;1;0;9", [12, 12, 9]),
    "year, month and day": ("Year;Month;Day;Item;Stock|2025;12;31;a;3|2026;1;1;a;5|2026;12;31;a;4", [3, 5, 4]),
    "a year under any header": ("Rok;Mes;Item;Stock|2025;enero;a;3|2025;febrero;a;4|2026;enero;a;5|2026;febrero;a;2", [3, 5, 2]),
    "a week 53 that is not ISO's": ("Year;Week;Item;Stock|2025;52;a;3|2025;53;a;4|2026;1;a;5", [3, 5, 5]),
    "a year beside month columns": ("Item;Year;Jan;Feb;Mar|a;2025;1;2;3|a;2026;4;5;", [1, 5, 5]),
    "year columns beside months": ("Month;2025;2026|Jan;1;4|Feb;2;5|Mar;3;", [1, 5, 5]),
    "a year beside item columns": ("Year;Month;a;b|2025;1;1;1|2025;2;2;1|2026;1;5;1|2026;2;3;1", [2, 6, 4]),
    "numbered pallets with cases on them": (f"SSCC;Item;Qty;In;Out|7;a;48;{D[0]};{D[2]}|8;a;40;{D[1]};9999-12-31", [1, 2, 1]),
    "in and out on one day": (f"Item;Pallets;Date in;Date out|a;4;{D[0]};|a;9;{D[1]};{D[1]}|a;1;{D[2]};", [4, 5, 5]),
    "pallets beside units": (f"Date;Item;Quantity;Pallets|{D[0]};a;480;10|{D[1]};a;96;2", [10, 10, 2]),
    "a unit for each row": (f"Date;Item;Stock;UoM;Units per pallet|{D[0]};a;30;PC;10|{D[0]};b;4;PAL;50|{D[1]};a;10;PC;10|{D[1]};b;4;PAL;50", [7, 7, 5]),
    "money beside the stock": (f"Date;Item;Stock (EUR);Stock|{D[0]};a;900;3|{D[1]};a;600;2", [3, 3, 2]),
    "one name, typed three ways": (f"Date;Item;Qty;Balance|{D[0]};Jar.;5;5|{D[1]};JAR;-1;4|{D[2]};ＪＡＲ;2;6", [5, 6, 6]),
    "an expiry date": (f"Date;Item;Stock;Best before|{D[0]};a;3;{D[7]}|{D[1]};a;2;{D[8]}", [3, 3, 2]),
    "a row's own ID": (f"ID;Date;Name;Stock|1;{D[0]};a;3|2;{D[0]};b;1|3;{D[1]};a;2|4;{D[1]};b;1", [4, 4, 3]),
    "grouped by month": (f"Date;Item;Qty|March (3);;7|{D[0]};a;10|{D[1]};a;-4|{D[2]};a;1", [10, 10, 7]),
    "a heading with no figures": (f"Date;Item;Qty|Dry goods;;|{D[0]};a;10|{D[1]};a;-4", [10, 10, 6]),
    "SAP's starred totals": (f"T;Material;Date;Qty|;a;{D[0]};10|;a;{D[1]};-4|*;a;;6|**;;;6", [10, 10, 6]),
    "nested groups": ("Product;Location;Max|All (3);;24|Grain (2);;16|a;WH;10|b;WH;6|Malt (1);;8|c;WH;8", [0, 12, 24]),
    "bags on a pallet": ("Item;Max;Bags/pallet|a;100;20", [0, 2.5, 5]),
    "pieces, cases and pallets": ("Item;Max (pcs);Cases per pallet;Units per case|a;1200;10;12", [0, 5, 10]),
    "safety stock in days": ("Item;Daily demand;Safety stock (days);Order qty|a;2;5;6", [10, 13, 16]),
    # 30 less 10 days at 1 a day.
    "a reorder point and a lead time": ("Item;Annual demand;ROP;Lead time;Order qty|a;365;30;10;8", [20, 24, 28]),
    "a lead time in weeks": ("Item;Weekly demand;ROP;Lead time (weeks);Order qty|a;5;30;2;8", [20, 24, 28]),
    # sqrt(2 × 1200 × 6 / 1) = 120 in each.
    "a rate of 25": ("Item;Annual demand;Order cost;Holding rate;Unit cost|a;1200;6;25;4", [0, 60, 120]),
    "a yearly rate and a monthly demand": ("Item;Demand a month;Order cost;Holding cost;Unit cost|a;100;6;25%;4", [0, 60, 120]),
    "holding a pallet": ("Item;Demand;Order cost;Holding cost per pallet;UPP|a;12000;6;1;10", [0, 60, 120]),
}  # fmt: skip


@pytest.mark.parametrize("kind", READ)
def test_read_at_once(storcap, read, kind):
    text, expected = READ[kind]
    run = storcap(*read(text))
    assert run.err == ""
    assert totals(run.json()) == expected


ASKED = {
    "a balance for each site": (f"Date;Item;Warehouse;Qty;Balance|{D[0]};a;N;5;15|{D[1]};a;S;-2;18|{D[2]};a;N;-4;11|{D[2]};a;S;1;19", [35, 35, 30]),
    "a type that moves nothing": (f"Date;Item;Type;Qty|{D[0]};a;In;10|{D[1]};a;Transfer;10|{D[2]};a;Out;4", [10, 10, 6]),
    "numbers for directions": (f"Date;Item;K;Qty|{D[0]};a;1;10|{D[1]};a;2;4|{D[2]};a;2;3", [10, 10, 3]),
    "two doubts at once": ("Date;Item;K;Qty|01/02/2026;a;X;10|02/02/2026;a;Y;4|03/02/2026;a;Y;3", [10, 10, 3]),
    "no known header": (f"Kiedy;Towar;Ile|{D[0]};a;10|{D[0]};b;1|{D[1]};a;-4|{D[1]};b;1", [11, 11, 8]),
    "places of any name": (f"Date;Item;From;To;Qty|{D[0]};a;Acme;Hall;10|{D[1]};a;Hall;Smith;4", [10, 10, 6]),
    "cancelled rows": (f"Date;Item;Qty;Status|{D[0]};a;10;Done|{D[1]};a;50;Cancelled|{D[2]};a;-4;Done", [10, 10, 6]),
    "levels with one below zero": (f"Date;Item;Qty|{D[0]};a;10|{D[0]};b;-1|{D[1]};a;12|{D[1]};b;3", [10, 15, 15]),
    "two levels a day": (f"Date;Item;Stock|{D[0]};a;10|{D[0]};a;8|{D[1]};a;7", [8, 8, 7]),
    "places under any header": (f"Date;Item;Hala;Stock|{D[0]};a;N;10|{D[0]};a;S;8|{D[1]};a;N;7|{D[1]};a;S;1", [18, 18, 8]),
    "a row for each measure": (f"Item;Measure;{D[0]};{D[1]}|a;Receipts;50;0|a;Closing stock;7;5|b;Receipts;1;1|b;Closing stock;1;2", [8, 8, 7]),
    "a transfer with one leg, and what remains": (f"Posting Date;Entry Type;Item No.;Quantity;Remaining Quantity|{D[0]};Purchase;a;10;3|{D[1]};Sale;a;-4;0|{D[2]};Transfer;a;-3;0", [10, 10, 3]),
    "dates written once": (f"Date;Item;Stock|{D[0]};a;1|;b;2|;c;3|{D[1]};a;2|;b;2|;c;1", [6, 6, 5]),
    "a recount": (f"Date;Item;Qty;Balance|{D[0]};a;5;5|{D[1]};a;-1;4|{D[2]};a;0;20|{D[3]};a;-2;18|{D[4]};a;1;19", [5, 20, 19]),
    "a reference and a name": (f"Date;Nombre;Referencia;Stock|{D[0]};a;r;1|{D[0]};b;r;2|{D[1]};a;r;2|{D[1]};b;r;5", [3, 7, 7]),
    "a min under any header": ("Item;Dolny;Max|a;1;10|b;2;6|c;4;8", [7, 15.5, 24]),
    "a reorder point under another header": ("Item;Order qty;Reorder trigger|a;10;5", [5, 10, 15]),
    "a min with no unit": ("Item;Min;Max (pallets);Cases per pallet|a;4;10;50", [4, 7, 10]),
    "a pallet size under another header": ("Item;Max;Pallet factor|a;100;20", [0, 2.5, 5]),
    "a holding cost with no period": ("Item;Monthly demand;Order cost;Holding cost|a;100;6;1", [0, 60, 120]),
    "a percentage that lost its sign": ("Item;Annual demand;Order cost;Holding cost;Unit cost|a;1200;6;0,25;4", [0, 60, 120]),
    "a heading among the items": ("Item;Max|Grain;|a;10|b;6", [0, 8, 16]),
    "headings that hold the sums": ("Item;Text;Max|Grain;;16|a;x;10|b;y;6|Malt;;8|c;z;8", [0, 12, 24]),
    "a total in any language": ("Item;Min;Max|a;1;10|b;2;6|c;4;8|Razem;7;24", [7, 15.5, 24]),
}  # fmt: skip


@pytest.mark.parametrize("kind", ASKED)
def test_one_question_has_the_right_answer(storcap, read, kind):
    text, expected = ASKED[kind]
    assert expected in [totals(result) for result in answers(storcap, *read(text))]


@pytest.mark.parametrize("kind", [*READ, *ASKED])
def test_a_saved_mapping_gives_the_same_stock(storcap, read, kind):
    text, expected = (READ | ASKED)[kind]
    [result, *_] = [r for r in at_once_or_asked(storcap, *read(text)) if totals(r) == expected]
    mapping = Mapping([row[part] for part in PARTS] for row in result["reading"]["mapping"])
    mapping.save("mapping.csv")
    assert totals(storcap(*read(text, "--mapping mapping.csv")).json()) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"Date;Invoice;Item;Qty|{D[0]};1;a;3|{D[1]};2;a;4", "nothing says which way"),
        (f"Date;Item;Stock|{D[0]};a;3|{D[1]};b;4|{D[2]};c;4", "single snapshot"),
        (f"Date;Item;Qty|{D[0]};a;5|{D[1]};a;-40|{D[2]};b;9", "give --opening FILE or --closing FILE"),
        ("Item;Annual demand;Order cost;Holding cost (%)|a;1200;6;25", "no column gives the unit cost"),
        (f"Date;Item;MvT;Qty|{D[0]};a;101;5|{D[1]};a;101;4", "only ever rise"),
        ("Month;Day;Item;Stock|1;2;a;3|2;2;a;4", "no year"),
    ],
)  # fmt: skip
def test_no_answer_is_offered_where_none_would_be_right(storcap, read, text, message):
    refusal = storcap(*read(text))
    assert (refusal.code, try_lines(refusal.err)) == (2, [])
    assert message in refusal.err


MOVES = f"Date;Item;Warehouse;Qty|{D[0]};007;N;-20|{D[1]};007;N;50|{D[1]};b;S;-10"


@pytest.mark.parametrize(
    ("options", "files", "expected"),
    [
        ("", {"opening": "Item;Stock|007;30|b;10|c;5"}, [25, 65, 65]),
        ("", {"closing": "Kod;Opening;Closing|007;30;60|c;5;5"}, [25, 65, 65]),
        ("--where Warehouse=n", {"opening": "Item;Warehouse;Stock|007;N;30|b;S;10"}, [10, 60, 60]),
        ("--units-per-pallet 5", {"opening": "Item;Stock|007;30|B;10", "items": "SKU;UPP|7;10"}, [3, 6, 6]),
        ("--column units_per_pallet=Z", {"opening": "Item;Stock (pallets)|007;3|b;2", "items": "Item;Z|007;10|b;5"}, [3, 6, 6]),
    ],
)  # fmt: skip
def test_files_that_go_with_the_movements(storcap, read, options, files, expected):
    options += " --column site=Warehouse"
    assert totals(storcap(*read(MOVES, options, **files)).json()) == expected


def test_an_item_master_serves_an_item_list_too(storcap, read):
    master = "Item;Cases per pallet;Class|a;10;A|b;5;B|z;0;"
    assert totals(storcap(*read("Item;Max|a;100|B;20", items=master)).json()) == [0, 7, 14]
    assert "no units per pallet" in storcap(*read("Item;Max|a;100|z;20", items=master)).err


def test_a_balance_is_reconciled_either_way(storcap, read):
    rows = [f"{day};a;1;{111 + n}" for n, day in enumerate(D)]
    reading = storcap(*read("Date;Item;Qty;Balance|" + "|".join(rows))).json()["reading"]
    assert "agree on all 8 rows" in reading["notes"][0]
    rows[-1] = f"{D[-1]};a;1;140"
    result = storcap(*read("Date;Item;Qty;Balance|" + "|".join(rows))).json()
    assert (
        "do not agree on 1 of 8 rows, as after a recount: row 10" in result["reading"]["notes"][0]
    )
    assert totals(result) == [111, 140, 140]


def folder(path, files):
    for name, text in files.items():
        (path / name).write_text(text.replace("|", "\n"))
    return path


def test_a_folder_takes_its_dates_from_names_and_aligns_its_columns(storcap, tmp_path):
    files = {"s 30.01.2026.csv": "Item,Stock|a,3", "s 02.02.2026.csv": "Title||Stock,Item|5,a|1,b"}
    result = storcap("read", folder(tmp_path, files | {"x.pdf": ""}), "--json").json()
    assert (totals(result), result["reading"]["notes"]) == ([3, 6, 6], ["Not read: x.pdf."])
    assert totals(storcap("read", *(tmp_path / name for name in files), "--json").json()) == [
        3,
        6,
        6,
    ]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"20260301.csv": "Item,Stock|a,3", "20260302.csv": "Item,Stock|b,1|a,x"}, "B3 of 20260302.csv"),
        ({"20260301.csv": "Item,Stock|a,3", "final.csv": "Item,Stock|a,3"}, "no date in the name of final.csv"),
        ({"a.csv": f"Date,Item,Qty|{D[0]},a,9|{D[1]},a,-4", "b.csv": f"Date,Item,Qty|{D[1]},a,-3"}, "overlap"),
        ({}, "has no CSV files"),
    ],
)  # fmt: skip
def test_faults_in_a_folder_name_the_file(storcap, tmp_path, files, message):
    assert message in storcap("read", folder(tmp_path, files)).err


@pytest.mark.parametrize(
    ("limit", "what"), [("FILE_BYTES", "bytes"), ("PERIODS", "files"), ("SHEET_CELLS", "cells")]
)
def test_the_limits_hold_for_a_folder_as_a_whole(storcap, tmp_path, monkeypatch, limit, what):
    folder(tmp_path, {f"202603{day:02}.csv": "Item,Stock|a,3" for day in range(1, 22)})
    monkeypatch.setattr(f"storcap_xl.limits.{limit}", 20)
    assert f"{what} " in storcap("read", tmp_path).err.partition("is more than the limit")[0]


def test_a_report_is_not_written_among_the_daily_files(storcap, tmp_path):
    folder(tmp_path, {"20260301.csv": "Item,Stock|a,3"})
    assert "somewhere else" in storcap("history", tmp_path, "--report", tmp_path / "r.xlsx").err


def test_advice_in_a_question_is_safe_to_paste_and_works(storcap, tmp_path):
    path = tmp_path / "sites.csv"
    path.write_text("item,warehouse,max\nA,North $(old),10\nB,South,20\nC,South,35\n")
    costs = ("--own-cost", "1", "--lease-cost", "2", "--shortage", "0", "--json")
    advised = storcap("size", path, *costs).err.split('Try: --where "')[1].split('"')[0]
    assert "$" not in advised
    assert storcap("size", path, *costs, "--where", advised).json()["answer"]["positions"] == 10
