"""The mapping: what it can say, how it is saved and edited, and that building reads nothing else."""

import csv
import datetime as dt
import itertools
import random
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from storcap_xl import InputError, Mapping, Question
from storcap_xl.inputs.dates import meanings
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import COUNTS, DAYS_IN, ROLES
from tests.conftest import ROOT
from tests.inputs.asking import COSTS, draft_mapping, study_history, study_items, try_lines
from tests.inputs.grids import read_grid
from tests.inputs.test_any_shape import DAYS, EXPORTS, simulate
from tests.inputs.test_exports import ASKED, READ
from tests.inputs.test_history import SHAPES

D = [f"2026-03-{day:02}" for day in range(1, 10)]
TERMS = {"own_cost": 1, "lease_cost": 2, "shortage": 0}
TYPED = f"Date,Item,Type,Qty|{D[0]},a,Receipt,10|{D[1]},a,Issue,4"
TYPED_MAPPING = "file,,movements|column,Date,date|column,Item,item|column,Type,direction|column,Qty,quantity|type,Receipt,in|type,Issue,out"


def totals(result):
    return [round(total["pallets"], 3) for total in result["reading"]["totals"].values()]


@pytest.fixture
def mapped(storcap, export):
    """Read a file under a mapping that is written as its rows."""

    def read(content, rows, *options):
        mapping = export(f"Of,Name,Means,Sheet|{rows}", "mapping.csv")
        return storcap("read", export(content), "--mapping", mapping, "--json", *options)

    return read


def saved_rows(path="mapping.csv"):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def stock_of(data):
    if hasattr(data, "history"):
        return data.history.stock.tolist()
    return data.bounds.low.tolist(), data.bounds.high.tolist()


def with_nonsense_headers(grid, mapping, seed):
    """The grid and its mapping with every header replaced. A period is a value, and stays."""
    letters = random.Random(seed)
    names = {row.name for row in mapping.about("column")}
    top = max(range(min(len(grid.codes), 5)), key=lambda row: len(names & set(grid.row(row))))
    rows = [grid.row(row) for row in range(len(grid.codes))]
    new = {
        header: "zq" + "".join(letters.choices("bcdfghjklm", k=6))
        for header in rows[top]
        if isinstance(header, str) and header in names and not meanings(header)
    }
    rows[top] = [new.get(header, header) for header in rows[top]]

    def renamed(row):
        header, equals, value = row.name.partition("=")
        if row.of in ("column", "rows"):
            return replace(row, name=new.get(header, header) + equals + value)
        return replace(row, means=new.get(row.means, row.means)) if row.of == "setting" else row

    assert new or names == {"*"} or "column A" in names
    return Grid.of(rows, delimiter=grid.delimiter), Mapping(map(renamed, mapping.rows))


def likeliest(grid):
    """What the first answer to each question leads to."""
    options = {}
    for _ in range(4):
        try:
            return read_grid(grid, **options)
        except Question as question:
            for key, value in question.answers[0].items():
                options[key] = (
                    (*options.get(key, ()), *value) if isinstance(value, tuple) else value
                )
    raise AssertionError("it takes too many questions")


@pytest.mark.parametrize("shape", EXPORTS)
@given(seed=st.integers(0, 10**6))
def test_nonsense_headers_give_the_simulated_stock_from_the_mapping(shape, seed):
    lots, bookings = simulate(seed)
    true = [sum(size for _, size, start, end in lots if start <= day < end) for day in range(DAYS)]
    grid = Grid.of(EXPORTS[shape](lots, bookings))
    options = {
        "balances alone": {"columns": ["balance=Stock"]},
        "codes": {"inbound": ["PZ"]},
        "places": {"inbound": ["Hall"]},
    }
    mapping = read_grid(grid, "history", repeats="each", **options.get(shape, {})).reading.mapping
    nonsense, mapping = with_nonsense_headers(grid, mapping, seed)
    assert read_grid(nonsense, "history", mapping=mapping).history.totals.tolist() == true


TEXTS = {name: text for name, (text, _) in (READ | ASKED).items()} | SHAPES


@given(seed=st.integers(0, 10**6), name=st.sampled_from(sorted(TEXTS)))
def test_nonsense_headers_give_the_same_stock_for_any_seed(seed, name):
    check_nonsense(name, seed)


@pytest.mark.parametrize("name", TEXTS)
def test_nonsense_headers_give_the_same_stock_for_every_layout(name):
    check_nonsense(name, 0)


def check_nonsense(name, seed):
    grid = Grid.of([line.split(";") for line in TEXTS[name].split("|")], "file", ";")
    is_asked = name not in SHAPES or "two sites" in name
    data = likeliest(grid) if is_asked else read_grid(grid, "history")
    nonsense, mapping = with_nonsense_headers(grid, data.reading.mapping, seed)
    assert stock_of(read_grid(nonsense, mapping=mapping)) == stock_of(data)


def test_a_whole_mapping_guesses_no_role_and_no_unit(mapped):
    text = "Item,Min,Max (pallets),Units per pallet|a,20,100,10"
    assert totals(mapped(text, "file,,item list|column,Max (pallets),max").json()) == [0, 50, 100]
    rows = "file,,item list|column,Max (pallets),max|column,Units per pallet,units_per_pallet"
    assert totals(mapped(text, rows).json()) == [0, 5, 10]


@pytest.mark.parametrize(
    ("content", "rows", "expected"),
    [
        (
            {"A": f"Am,Was,Viel|{D[0]},a,10|{D[2]},a,5", "B": f"Wann,Was,Weg|{D[1]},a,-12", "C": "Was,Viel|a,7|b,3", "D": "x|y"},
            "file,,movements|sheet,A,in|sheet,B,out|sheet,C,opening|column,Am,date|column,Wann,date|column,Was,item|column,Viel,quantity|column,Weg,quantity,B|column,Viel,stock,C",
            [20, 20, 13],
        ),
        (
            f"d,i,q,u|{D[0]},a,2,Pal|{D[1]},a,-5,box|{D[2]},a,-10,ST|{D[2]},a,-10, stk ",
            "file,,movements|column,d,date|column,i,item|column,q,quantity|column,u,unit|unit,PAL,pallets|unit,Box,6|unit,st,1|unit,STK,1|setting,Units per pallet,50",
            [2, 2, 1],
        ),
        (
            f"d,i,q,f,t|{D[0]},a,10,Acme,Hall/1|{D[1]},a,3,Hall/1,Hall/Lab|{D[2]},a,2,Hall/1,Smith",
            "file,,movements|column,d,date|column,i,item|column,q,quantity|column,f,from|column,t,to|place,Hall,ours|place,Hall/Lab,outside|place,*,outside",
            [10, 10, 5],
        ),
        (
            f"d,i,q,t|{D[0]},a,10,E|{D[1]},a,-3,K|{D[1]},a,99,U|{D[2]},a,2,A",
            "file,,movements|column,d,date|column,i,item|column,q,quantity|column,t,direction|type,E,in|type,A,out|type,K,signed|type,U,ignore",
            [10, 10, 5],
        ),
        (
            "y,m,i,q|2026,4,a,50|2026,1,a,30|2026,12,a,-40",
            "file,,movements|column,y,year (to March)|column,m,date (month)|column,i,item|column,q,quantity",
            [50, 50, 40],
        ),
        (
            "x,y|note,1|i,q,s|a,4,ok|b,50,old|Total,9,ok|c,700,ok",
            "file,,item list|rows,3,header|column,column A,item|column,column B,max|rows,s=old,unused|rows,6,keep|rows,7,unused",
            [0, 6.5, 13],
        ),
        (f"i,{D[0]},{D[1]}|a,1,2|b,3,5", "file,,cross table|column,i,item", [4, 7, 7]),
        (f"d,a,b,p|{D[0]},1,3,99|{D[1]},2,5,99", "file,,cross table|column,d,date|column,p,unused", [4, 7, 7]),
        (f"d,a,b,p|{D[0]},1,3,99|{D[1]},2,5,99", "file,,cross table|column,d,date|column,a,stock|column,b,stock", [4, 7, 7]),
    ],
)  # fmt: skip
def test_what_a_mapping_can_say(mapped, content, rows, expected):
    assert totals(mapped(content, rows).json()) == expected


def test_a_fiscal_year_gets_its_calendar_dates(mapped):
    rows = "file,,levels|column,y,year ({})|column,m,date|column,q,stock"
    for unit, first, last in (
        ("from April", "Apr 2025", "Mar 2026"),
        ("to March", "Apr 2024", "Mar 2025"),
    ):
        found = mapped("y,m,q|2025,Mar,1|2025,Apr,2", rows.format(unit)).json()["reading"]["totals"]
        assert (found["first"]["period"], found["last"]["period"]) == (first, last)


def test_what_varies_is_still_found_from_the_values(mapped):
    text = "Report;|;|Qty;Type;Item;Date|1.200,5;Receipt;a;30.01.2026|400,5;Issue;a;31.01.2026|1.601;;Total;"
    assert totals(mapped(text, TYPED_MAPPING).json()) == [1201, 1201, 800]


def test_next_months_export_has_new_periods_items_and_rows(storcap, export):
    for this_month, next_month in (
        (f"Item,{D[0]},{D[1]}|a,1,2", f"Item,{D[1]},{D[2]},Total 2026|a,2,9,11|b,1,1,2"),
        (f"Date,a|{D[0]},1|{D[1]},2", f"Date,a,b,Total|{D[1]},2,1,3|{D[2]},9,1,10"),
    ):
        storcap("read", export(this_month), "--save-mapping", "mapping.csv")
        assert totals(
            storcap("read", export(next_month), "--mapping", "mapping.csv", "--json").json()
        ) == [3, 10, 10]
    storcap(
        "read",
        export("Item,Demand Jan,Demand Feb|a,1,2"),
        "--cover",
        9,
        "--save-mapping",
        "mapping.csv",
    )
    rolled = export("Item,Demand Feb,Demand Mar,Stock Feb|a,3,10,99")
    assert totals(
        storcap("read", rolled, "--mapping", "mapping.csv", "--cover", 365 / 12, "--json").json()
    ) == [3, 10, 10]


@pytest.mark.parametrize(
    ("text", "rows", "message"),
    [
        (f"{TYPED}|{D[2]},a,Scrap,1", TYPED_MAPPING, "does not name the type 'Scrap', as in C4"),
        (f"d,q,u|{D[0]},1,kg|{D[1]},-1,g", "file,,movements|column,d,date|column,q,quantity|column,u,unit|unit,kg,1", "the unit 'g', as in C3"),
        (f"d,q,f,t|{D[0]},1,X,Y", "file,,movements|column,d,date|column,q,quantity|column,f,from|column,t,to|place,Y,ours", "the place 'X', as in C2"),
        (TYPED.replace("Qty", "Amount"), TYPED_MAPPING, "no column has the header 'Qty' (for quantity)"),
        (TYPED, TYPED_MAPPING.replace("|column,Date,date", ""), "no column the role date"),
        (TYPED, TYPED_MAPPING.replace("file,,movements|", ""), "does not say what the file is"),
        (TYPED, TYPED_MAPPING.replace("movements", "sales"), "what was sold"),
        (TYPED, TYPED_MAPPING.replace("movements", "snapshot"), "single snapshot"),
        (TYPED, TYPED_MAPPING.replace("Issue,out", "Issue,out?"), "row 8: the question on the type 'Issue' is still open"),
        (TYPED, TYPED_MAPPING.replace("Issue,out", "Issue,away"), "row 8: the type 'Issue' cannot mean 'away'"),
        (TYPED, TYPED_MAPPING + "|type,issue,in", "row 9: the type 'issue' has another meaning in row 8"),
        (TYPED, TYPED_MAPPING + "|colum,x,item", "row 9: Of is 'colum'"),
        (TYPED, TYPED_MAPPING + "|unit,Box,a dozen", "row 9: the unit 'Box' cannot mean"),
        (TYPED, TYPED_MAPPING + '|unit,Box,"1,000"', "row 9: the unit 'Box' cannot mean"),
        (TYPED, TYPED_MAPPING + "|setting,Own cost,3", "row 9: 'Own cost' is no reading setting"),
        (TYPED, TYPED_MAPPING.replace("Qty,quantity", "Qty,quantity (per day)"), "row 6: 'per day' is no unit for the role quantity"),
        (TYPED, TYPED_MAPPING.replace("Type,direction", "Type,item"), "gives both 'Item' and 'Type' the role item"),
        ({"A": TYPED, "B": TYPED}, TYPED_MAPPING, "'A', 'B' all have the mapping's columns"),
        ({"A": TYPED}, TYPED_MAPPING + "|sheet,B,data", "there is no sheet 'B'"),
    ],
)  # fmt: skip
def test_a_fault_in_a_mapping_is_named(mapped, text, rows, message):
    refusal = mapped(text, rows)
    assert refusal.code == 2
    assert message in refusal.err


@pytest.mark.parametrize(
    ("text", "rows", "message"),
    [
        (TYPED, TYPED_MAPPING.replace("Issue,out", "Issue,in"), "only ever rise"),
        (TYPED.replace(",4", ",14"), TYPED_MAPPING, "goes negative"),
        (f"d,i,m|{D[0]},a,3|{D[1]},a,4", "file,,item list|column,i,item|column,m,max", "row 2 and row 3 are both for 'a'"),
        (f"d,q,b|{D[0]},3,3|{D[1]},-1,9|{D[2]},-1,8", "file,,balances|column,d,date|column,q,quantity|column,b,balance", "do not agree on 1 of 2 rows"),
        ("i,m|a,900000", "file,,item list|column,i,item|column,m,max (pallets)", "more than nearly any warehouse"),
        (f"Date,Item,Type,Qty,Status|{D[0]},a,Receipt,10,Done|{D[1]},a,Issue,4,Cancelled", TYPED_MAPPING, "'Cancelled' under 'Status', and may not be"),
    ],
)  # fmt: skip
def test_the_checks_run_under_any_mapping(mapped, text, rows, message):
    run = mapped(text, rows)
    assert message in (run.err or str(run.json()["reading"]))


def test_options_go_over_a_mapping_and_over_a_draft(storcap, mapped, export):
    text = f"Date,Item,Type,Qty,Other|{D[0]},a,Receipt,10,30|{D[1]},a,Issue,4,8|{D[2]},a,Scrap,1,2"
    assert totals(mapped(text, TYPED_MAPPING, "--map", "type:scrap=out").json()) == [10, 10, 5]
    over = ("--column", "quantity=Other", "--ignore", "Scrap", "--units-per-pallet", 2)
    assert totals(mapped(text, TYPED_MAPPING, *over).json()) == [15, 15, 11]
    text = text.replace(",8|", ",30|").replace("1,2", "1,30")
    drafted = storcap("read", export(text), "--map", "type:Scrap=ignore", "--json").json()
    bases = {
        (row["of"], row["name"]): (row["means"], row["basis"])
        for row in drafted["reading"]["mapping"]
    }
    assert bases["type", "Scrap"] == ("ignore", "given")
    assert bases["type", "Issue"] == ("out", "known")
    assert bases["column", "Other"] == ("unused", "guessed")
    assert "must be OF:NAME=MEANS" in storcap("read", export(text), "--map", "movements").err


def test_a_file_is_what_the_planner_says(storcap, export):
    file = export(f"Date,Item,Stock|{D[0]},a,3|{D[1]},b,4|{D[2]},c,5")
    assert "snapshot" in storcap("read", file).err
    assert totals(storcap("read", file, "--map", "file=balances", "--json").json()) == [3, 12, 12]
    assert totals(storcap("read", file, "--map", "file=levels", "--json").json()) == [3, 5, 5]
    assert "Use: storcap history" in storcap("size", file, "--map", "file=levels", *COSTS).err


def test_from_a_question_to_a_saved_mapping(storcap, export):
    file = export(f"{TYPED}|{D[2]},a,ZX,30|{D[3]},a,Issue,5")
    asked = storcap("read", file, "--save-mapping", "mapping.csv")
    assert asked.code == 2
    assert "--save-mapping" in asked.err.splitlines()[-1]
    rows = saved_rows()
    assert list(rows[0]) == ["Of", "Name", "Means", "Sheet", "Why", "Examples"]
    assert [(row["Name"], row["Means"]) for row in rows if "QUESTION" in row["Why"]] == [
        ("ZX", "in?")
    ]
    assert "is still open" in storcap("read", file, "--mapping", "mapping.csv").err
    Path("mapping.csv").write_bytes(Path("mapping.csv").read_bytes().replace(b"in?", b"ignore"))
    assert totals(storcap("read", file, "--mapping", "mapping.csv", "--json").json()) == [10, 10, 1]


def test_a_question_with_no_answer_leaves_its_rows_open(storcap, export):
    storcap(
        "read",
        export(f"Date,Item,Qty,Unit|{D[0]},a,9,BOX|{D[1]},a,-6,PC"),
        "--save-mapping",
        "mapping.csv",
    )
    assert {row["Name"] for row in saved_rows() if row["Means"].endswith("?")} == {"BOX", "PC"}


def test_each_answer_shows_its_evidence_and_its_stock(storcap, export):
    lines = storcap("read", export(f"{TYPED}|{D[2]},a,Return,30|{D[3]},a,Issue,5")).err.splitlines()
    assert (
        lines[1]
        == "- 'Return' brings stock in (the name suggests it). The stock then peaks at 36 and ends at 31."
    )
    # To take 30 out would leave −24, so that is not offered.
    assert try_lines("\n".join(lines)) == [" --inbound Return", " --ignore Return"]


def test_a_guess_is_asked_about_only_if_it_moves_the_stock(storcap, export):
    text = f"Date,Item,Type,Qty|{D[0]},a,Receipt,1000|{D[1]},a,ZX,{{}}|{D[2]},a,Issue,400"
    result = storcap("read", export(text.format(5)), "--json").json()
    assert "That is a guess" in " ".join(result["reading"]["notes"])
    assert [row["basis"] for row in result["reading"]["mapping"] if row["name"] == "ZX"] == [
        "guessed"
    ]
    assert try_lines(storcap("read", export(text.format(50))).err)


def test_a_question_stays_short_and_cuts_no_word(storcap, export):
    kinds = [
        f"Internal warehouse document of the sort number{n} with particulars" for n in range(30)
    ]
    rows = "|".join(f"{D[n % 9]},a,{kind},{n + 1}" for n, kind in enumerate(kinds))
    message = storcap("history", export(f"Date,Item,Movement type,Qty|{rows}"), *COSTS).err
    assert len(message) <= 1500
    assert "…" in message
    assert message.count("…") == message.count(" …")


def test_the_account_adds_up_by_movement_type(storcap, export):
    file, opening = (
        export(f"{TYPED}|{D[2]},a,Scrap,2|{D[3]},a,Receipt,-1"),
        export("Item,Stock|a,6", "opening.csv"),
    )
    account = storcap("read", file, "--opening", opening, "--json").json()["reading"]["account"]
    flows = {
        flow["type"]: (flow["rows"], flow["came_in"], flow["went_out"]) for flow in account["flows"]
    }
    assert flows == {"Receipt": (2, 10, 1), "Issue": (1, 0, 4), "Scrap": (1, 0, 2)}
    assert (account["opening"], account["closing"]) == (6, 9)
    shown = [line.split() for line in storcap("read", file, "--opening", opening).out.splitlines()]
    assert ["Closing", "stock", "4", "10.0", "7.0", "9.0"] in shown
    assert ["type", "Scrap", "out", "known", "its", "name"] in shown


@pytest.mark.parametrize(("closing", "code"), [(600, 0), (615, 0), (625, 2)])
def test_a_closing_stock_that_is_over_two_percent_off_stops_the_run(storcap, export, closing, code):
    file = export(f"Date,Item,Type,Qty|{D[0]},a,Receipt,400|{D[1]},a,Issue,400")
    counts = [export(f"Item,Stock|a,{n}", f"{i}.csv") for i, n in enumerate((600, closing))]
    run = storcap("read", file, "--opening", counts[0], "--closing", counts[1], "--json")
    assert run.code == code
    assert (f"and {closing} were counted" in run.err + run.out) == (closing != 600)


def test_a_mapping_serves_the_companion_files_under_any_name(storcap, export):
    file = export(f"Date,Item,Qty|{D[0]},a,10|{D[1]},a,-40")
    first = (
        "--opening",
        export("Kod,Qty|a,50", "march.csv"),
        "--items",
        export("Item,UPP|a,10", "m.csv"),
    )
    storcap("read", file, *first, "--save-mapping", "mapping.csv")
    later = ("--opening", export("Qty,Kod|90,a", "april.csv"), "--items", "m.csv")
    assert totals(storcap("read", file, *later, "--mapping", "mapping.csv", "--json").json()) == [
        10,
        10,
        6,
    ]


def test_a_mapping_among_the_daily_files_is_no_stock(storcap, export):
    folder = export({"20260301.csv": "Item,Stock|a,3", "20260302.csv": "Item,Stock|a,5"}, "daily")
    assert "somewhere else" in storcap("read", folder, "--save-mapping", "daily/mapping.csv").err
    draft_mapping(folder).save("daily/mapping.csv")
    assert totals(storcap("read", folder, "--mapping", "daily/mapping.csv", "--json").json()) == [
        3,
        5,
        5,
    ]


def test_saving_spoils_no_other_file(storcap, export):
    file, other = export(TYPED), export("Item,Max|a,1", "other.csv")
    assert "overwrite the input" in storcap("read", file, "--save-mapping", file).err
    assert "is kept" in storcap("read", file, "--save-mapping", other).err
    assert "ends in .csv" in storcap("read", file, "--save-mapping", "mapping.xlsx").err
    assert Path(other).read_text() == "Item,Max\na,1"


def test_a_mapping_stays_text_and_survives_a_spreadsheet(storcap, export, convert):
    file = export(f"Date,Item,=1+1,Qty|{D[0]},a,+,10|{D[1]},a,-,4|{D[2]},a,007,1")
    storcap("read", file, "--inbound", "+", "--save-mapping", "mapping.csv")
    workbook = convert(Path("mapping.csv").resolve(), "xlsx")
    cells = [cell for row in openpyxl.load_workbook(workbook).active for cell in row]
    assert not [cell.value for cell in cells if cell.data_type == "f"]
    assert totals(storcap("read", file, "--mapping", workbook, "--json").json()) == [10, 10, 5]


def test_the_same_from_python(export):
    file = export(f"{TYPED}|{D[2]},a,ZX,30|{D[3]},a,Issue,5")
    with pytest.raises(Question) as asked:
        study_history(file, **TERMS)
    assert study_history(file, **TERMS, **asked.value.answers[0]).zone.history.totals.max() == 36
    draft = draft_mapping(file)
    assert draft == asked.value.mapping
    assert [row.name for row in draft.open_rows] == ["ZX"]
    with pytest.raises(InputError, match="still open"):
        study_history(file, mapping=draft, **TERMS)
    mapping = draft.changed("type", "ZX", "ignore")
    mapping.save("mapping.csv")
    for said in ({"mapping": mapping}, {"mapping": "mapping.csv"}, {"map": ["type:ZX=ignore"]}):
        assert study_history(file, **said, **TERMS).zone.history.totals.tolist() == [10, 6, 6, 1]
    typed = Mapping([("file", "", "item list"), ("column", "Top", "max")])
    assert study_items(
        export("Name,Top|a,7"), mapping=typed, **TERMS
    ).zone.bounds.high.tolist() == [7]


def test_a_workbook_is_asked_in_its_own_words():
    rows = [
        ["Date", "Item", "Qty", "Unit"],
        [dt.date(2026, 3, 1), "a", 24, "Units"],
        [dt.date(2026, 3, 2), "a", -1, "Box of 12"],
    ]
    with pytest.raises(
        Question, match=r"(?s)add unit:Box of 12=12 to the setting 'Mapping rows'.*insert it below"
    ) as asked:
        read_grid(Grid.of(rows), in_workbook=True)
    assert "--" not in str(asked.value)


@given(
    role=st.sampled_from(ROLES),
    measure=st.builds(
        Measure,
        count=st.sampled_from(["", *COUNTS]),
        period=st.sampled_from(list(DAYS_IN)),
        periods=st.sampled_from([1, 2.5, 60]),
        first_month=st.integers(2, 12),
        is_named_by_end=st.booleans(),
        scope=st.sampled_from(["", "item", "site", "lot", "site and lot"]),
        is_before=st.booleans(),
        is_formula=st.booleans(),
        is_by_year=st.booleans(),
        is_first=st.booleans(),
    ),
)
def test_a_unit_reads_back_as_it_is_written(role, measure):
    measure = measure.fitted_to(role)
    assert Measure.parse(measure.text(role), role) == measure


@pytest.mark.parametrize(
    ("command", "name", "options", "capacity"),
    [
        ("history", "wepa_moves.csv", ("--opening", "wepa_opening.csv"), 17_905),
        ("history", "ncabc_weekly.csv", ("--skip-incomplete",), 12_024),
        ("size", "garden_forecast.csv", ("--cover", 30), 567),
        ("size", "item_master.xlsx", ("--column", "demand=Total outbound", "--order-ratio", 1, "--skip-incomplete"), 2628),
    ],
)  # fmt: skip
def test_the_real_files_run_to_a_report_with_and_without_a_mapping(
    storcap, shared_data, monkeypatch, tmp_path, command, name, options, capacity
):
    monkeypatch.chdir(shared_data)
    mapping, report = tmp_path / "mapping.csv", tmp_path / "report.xlsx"
    assert storcap("read", name, *options, "--save-mapping", mapping).code == 0
    pairs = itertools.pairwise(options)
    beside = [
        word
        for pair in pairs
        if pair[0] in ("--opening", "--cover", "--order-ratio")
        for word in pair
    ]
    for said in (options, (*beside, "--mapping", mapping)):
        result = storcap(command, name, *said, *COSTS, "--report", report).json()
        assert result["policies"]["RAN"]["capacity"] == capacity
        assert ("file", result["reading"]["shape"]) in [
            row[0:3:2] for row in openpyxl.load_workbook(report)["Reading"].values
        ]


@pytest.mark.parametrize("kind", ["items", "history"])
def test_a_template_keeps_its_answer_under_its_saved_mapping(storcap, tmp_path, kind):
    template, mapping = ROOT / f"tests/released/format-2-{kind}.xlsm", tmp_path / "mapping.csv"
    own = storcap("read", template, "--save-mapping", mapping, "--json").json()
    assert totals(storcap("read", template, "--mapping", mapping, "--json").json()) == totals(own)
