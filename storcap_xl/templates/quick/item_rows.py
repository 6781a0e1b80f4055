"""The Items sheet, and the workings that turn each of its rows into whole pallets."""

import csv

from storcap_xl import limits, samples
from storcap_xl.frozen import frozen
from storcap_xl.templates.quick.layout import GAP, HUNDREDTHS, Column, QuickBook, guarded
from storcap_xl.templates.quick.stored_values import StoredValues

MOST_ITEMS = 2_000
ITEMS, WORKINGS = "Items", "Item workings"
with samples.ITEMS.open(encoding="utf-8", newline="") as _stream:
    EXAMPLE = [[name, *map(float, figures)] for name, *figures in list(csv.reader(_stream))[1:]]

# Each header's key in the formulas, and its tip.
HEADERS = {
    "Item": ("item", "A code or a name."),
    "Demand": ("demand", "Units a period. Or leave it blank, and type Min and Max in pallets."),
    "Order cost": ("order", "The cost of placing one order."),
    "Holding cost": ("holding", "The cost of holding one unit for one demand period."),
    "Safety stock": ("safety", "Units that are always kept. Optional."),
    "Units per pallet": ("units", "Leave the whole column blank if quantities are in pallets."),
    "Class": ("label", "Optional, for every item or for none: A, B, C. Only CN uses it."),
    "Min": ("min", "The lowest stock in pallets, for a row with no demand. Blank is 0."),
    "Max": ("max", "The highest stock in pallets, for a row with no demand."),
}
# As the workings repeat them: the figures stand together, so that one range covers them.
FIGURES = [header for header in HEADERS if header not in ("Item", "Class")]
_AS_READ = ["Item", "Class", *FIGURES]
_HEADER_ROW = 5


def column_of(header: str) -> str:
    """The name of the cell that holds this header's column number on Items, or 0."""
    return f"{HEADERS[header][0]}_column"


@frozen
class RowFault:
    """What can be wrong with a row. The first that holds is told, for the cell under `header`."""

    condition: str
    header: str  # empty for the first figure that is not a number of 0 or more
    message: str


def _differs(typed: str, worked_out: str) -> str:
    """A copy from the items template has both, and may have only two decimals."""
    return f'AND({{demand}}<>"",{typed}<>"",ABS(N({typed})-{worked_out})>0.0051)'


_NEEDS_SIZE = 'OR(N({demand})>0,AND(N({safety})>0,OR({demand}<>"",{min}="")))'
_CLEAR_ONE = "is not what the row's demand gives. Clear it, or clear the demand"
ROW_FAULTS = (
    RowFault(
        'OR(SUMPRODUCT(--({demand}:{max}<>""))>COUNT({demand}:{max}),MIN({demand}:{max})<0)',
        "",
        "is not a number of 0 or more. If it looks like one, it is stored as text: type it again",
    ),
    RowFault(
        'OR({item}="total",{item}="totals",{item}="grand total",{item}="subtotal",{item}="sum")',
        "Item",
        "marks a total, which would count the items twice. Delete that row",
    ),
    RowFault('{demand}&{max}=""', "Demand", "is blank, and so is Max. Give one, or delete the row"),
    RowFault(
        "AND(N({demand})>0,N({order})=0)", "Order cost", "must be above 0 where there is a demand"
    ),
    RowFault(
        "AND(N({demand})>0,N({holding})=0)",
        "Holding cost",
        "must be above 0 where there is a demand",
    ),
    RowFault(
        f"AND({{size}}=0,{_NEEDS_SIZE})",
        "Units per pallet",
        "must be above 0. Clear the whole column only if quantities are in pallets",
    ),
    RowFault("{high}<{low}", "Max", "is below the row's min. Correct one of them"),
    RowFault(_differs("{min}", "{low}"), "Min", _CLEAR_ONE),
    RowFault(_differs("{max}", "{high}"), "Max", _CLEAR_ONE),
    RowFault(
        f"{{high}}>{limits.PALLETS_PER_ITEM}",
        "Item",
        f"takes over {limits.PALLETS_PER_ITEM:,} pallets. Check its row for a typing slip",
    ),
)


def write_items(book: QuickBook) -> None:
    sheet = book.sheet(ITEMS, (), grid_lines=True)
    for column, (header, (_, tip)) in enumerate(HEADERS.items()):
        is_name = header == "Item"
        style = book.style("input", "@" if is_name else "General")
        sheet.set_column(column, column, 28 if is_name else max(len(header) + 3, 10), style)
        sheet.write(0, column, header, book.style("header", align="left" if is_name else "right"))
        sheet.data_validation(0, column, 0, column, {"validate": "any", "input_message": tip})
    for row, cells in enumerate(EXAMPLE, 1):
        sheet.write_row(row, 0, cells)
    sheet.set_row(0, 22)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    book.name_all_cells("items_sheet", ITEMS)


def _as_read(header: str) -> Column:
    cell = f"INDEX(items_sheet,{{n}}+1,{column_of(header)})"
    value = f"TRIM({cell})" if header in ("Item", "Class") else f'IF(TRIM({cell})="","",{cell})'
    formula = guarded(column_of(header), f'IFERROR({value},"an error")')
    key = HEADERS[header][0]
    return Column(key, header, formula, name=f"read_{key}")


def _first_fault() -> str:
    formula = "0"
    for number, fault in reversed(list(enumerate(ROW_FAULTS, 1))):
        formula = f"IF({fault.condition},{number},{formula})"
    return formula


def _first_row_with(cell: str, column: str) -> str:
    """MATCH would take a name's *, ? and ~ for wildcards."""
    literal = f'SUBSTITUTE(SUBSTITUTE(SUBSTITUTE({cell},"~","~~"),"*","~*"),"?","~?")'
    return f"IFERROR(MATCH({literal},{column},0),{{n}})"


def _stock(key: str, header: str, formula: str) -> Column:
    """Rounded, so that 3.0000000000000004 is 3 pallets. What cannot be worked out is too large."""
    pallets = guarded("{used}>0", f"IFERROR(ROUND({formula},9),1E+99)")
    return Column(key, header, pallets, name=f"{key}s", number=HUNDREDTHS)


def _columns() -> list[Column]:
    anything = "&".join(f"{{{key}}}" for key, _ in HEADERS.values())
    low = 'IF(AND({demand}="",{min}<>""),{min}+0,IF(N({safety})=0,0,{safety}/{size}))'
    order_size = "SQRT(2*{order}*{demand}/{holding})/{size}"
    high = f'IF({{demand}}="",N({{max}}),{{low}}+IF({{demand}}=0,0,{order_size}))'
    filled, sound = "{used}>0", "{n}<=sound_rows"
    # The last classes take the remainder, so the class is the lower of two counts.
    by_count = (
        "MIN(ROUNDUP({rank}/class_size,0),"
        "ROUNDUP(({rank}+class_count-MOD(stocked_items,class_count))/(class_size+1),0))"
    )
    first_of_label = _first_row_with("{label}", "stocked_labels")
    return [
        Column("n", "Item number"),
        *map(_as_read, _AS_READ),
        Column("used", "Its number, if filled in", f'IF({anything}="",0,{{n}})', number="0;;"),
        GAP,
        Column("size", "Units on a pallet", guarded(filled, "IF(has_sizes,N({units}),1)")),
        _stock("low", "Lowest stock: the safety stock", low),
        _stock("high", "Highest: plus an economic order", high),
        Column(
            "fault", "Fault on Checks, or 0", guarded(filled, _first_fault()), name="row_faults"
        ),
        Column(
            "repeat",
            "1 if named before",
            guarded('{item}<>""', f"IF({_first_row_with('{item}', 'read_item')}<{{n}},1,0)"),
            name="repeats",
        ),
        GAP,
        Column("top", "Most positions", guarded(sound, "ROUNDUP(N({high}),0)"), name="tops"),
        Column(
            "span",
            "Most less fewest positions",
            guarded(sound, "{top}-MIN(INT(N({low}))+1,{top})"),
            name="spans",
        ),
        *(
            Column(key, header, guarded(sound, formula), name=key, number="0.0000")
            for key, header, formula in (
                (
                    "at_fewest",
                    "Chance of the fewest",
                    "IF({span}>0,({top}-{span}-{low})/({high}-{low}),0.5)",
                ),
                ("in_between", "Of each in between", "IF({span}>1,1/({high}-{low}),0)"),
                ("at_most", "Of the most", "IF({span}>0,({high}-{top}+1)/({high}-{low}),0.5)"),
                ("variances", "Variance, as the paper has it", "(N({high})-N({low}))^2/12"),
            )
        ),
        Column(
            "rank",
            "Rank by highest stock",
            guarded(
                f"AND({sound},N({{high}})>0)", "RANK({high},highs)+COUNTIF({high_above},{high})"
            ),
        ),
        Column(
            "held",
            "Class, if it holds stock",
            guarded('{rank}<>""', "{label}"),
            name="stocked_labels",
        ),
        GAP,
        Column(
            "first",
            "First item of that class",
            guarded('{held}<>""', first_of_label),
        ),
        GAP,
        Column(
            "zone",
            "Class number",
            guarded(
                'AND({rank}<>"",class_fault="")',
                "IF(by_label,IF({first}={n},MAX({zone_above})+1,INDEX({zone_above},{first}+1)),"
                f"{by_count})",
            ),
            name="class_numbers",
        ),
    ]


def write_workings(book: QuickBook, rows: int) -> None:
    columns = _columns()
    note = (
        "Item 1 is row 2 of Items. Stock runs evenly from highest to lowest, and a part "
        "pallet takes a whole position."
    )
    sheet = book.titled(
        WORKINGS,
        [12, 28, *(2 if column is GAP else 15 for column in columns[2:])],
        "Each item",
        note,
    )
    sheet.set_landscape()
    sheet.write(_HEADER_ROW - 2, 0, "Each header's column on Items, or 0:", book.style("note"))
    for place, header in enumerate(_AS_READ, 1):
        found = f'IFERROR(MATCH("{header}",INDEX(items_sheet,1,0),0),0)'
        book.formula(sheet, _HEADER_ROW - 1, place, found, book.style("formula"))
        book.name_cell(column_of(header), sheet, _HEADER_ROW - 1, place)
    book.table(sheet, _HEADER_ROW, columns, rows, rows_in_use="item_rows")
    first, last = _HEADER_ROW + 2, _HEADER_ROW + 1 + rows
    book.workbook.define_name("read_figures", f"='{WORKINGS}'!$D${first}:$J${last}")
    book.workbook.define_name("figure_columns", f"='{WORKINGS}'!$D${_HEADER_ROW}:$J${_HEADER_ROW}")
    book.workbook.define_name("filled_rows", f"='{WORKINGS}'!$K${first}:$K${last}")
    sheet.freeze_panes(_HEADER_ROW + 1, 2)


def with_empty_rows(stored: StoredValues, rows: int) -> StoredValues:
    """A draft's values, with those of its last row of workings, an empty one, for the rows after it."""
    last = _HEADER_ROW + rows
    empty = {key[2]: value for key, value in stored.items() if key[:2] == (WORKINGS, last)}
    later = range(last + 1, _HEADER_ROW + MOST_ITEMS + 1)
    return stored | {(WORKINGS, row, column): empty[column] for row in later for column in empty}
