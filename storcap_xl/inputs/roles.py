"""What a file, a sheet and a column can be. These are the words of a mapping."""

ITEM_LIST, FORECAST = "item list", "forecast"
LEVELS, CROSS_TABLE, MOVEMENTS = "levels", "cross table", "movements"
BALANCES, STAYS = "balances", "stays"
SNAPSHOT, SALES = "snapshot", "sales"
LIST_KINDS = (ITEM_LIST, FORECAST)
HISTORY_KINDS = (LEVELS, CROSS_TABLE, MOVEMENTS, BALANCES, STAYS)
LEVEL_KINDS = (LEVELS, CROSS_TABLE)  # histories of the stock as it was counted
FILE_KINDS = (*LIST_KINDS, *HISTORY_KINDS, SNAPSHOT, SALES)

USED, UNUSED = "used", "unused"
DATA, ITEM_MASTER = "data", "item master"
DATA_USES = (DATA, "in", "out")  # the sheets that hold the stock or what moved
COUNT_USES = ("opening", "closing")
SHEET_USES = (*DATA_USES, *COUNT_USES, ITEM_MASTER, UNUSED)

CASE_SIDES = ("case_length", "case_width", "case_height")
# These two hold several figures in one cell, such as 8x5 and 40x30x25.
JOINED_ROLES = {"ti_hi": ("ti", "hi"), "case_size": CASE_SIDES}
CARTON_ROLES = ("ti", "hi", *CASE_SIDES, "case_weight", *JOINED_ROLES)
# The role of a column that gives, row by row, the unit of a carton's measure.
UNIT_COLUMNS = {
    **dict.fromkeys((*CASE_SIDES, "case_size"), "length_unit"),
    "case_weight": "weight_unit",
}
LOAD_ROLES = (*CARTON_ROLES, "length_unit", "weight_unit", "pallet_height")
# These describe an item.
DESCRIPTIONS = ("name", "units_per_pallet", "units_per_case", *LOAD_ROLES, "class", "zone")
ITEM_ROLES = (
    *("item", "min", "max", "demand", "order_quantity", "safety_stock", "reorder_point"),
    *("lead_time", "order_cost", "holding_cost", "holding_rate", "unit_cost", "cover", "unit"),
    *DESCRIPTIONS,
)
DATE_ROLES = ("date", "year", "month")
MOVE_ROLES = ("quantity", "in", "out")
OTHER_MOVE_ROLES = ("other_in", "other_out")  # such as returns and scrap, in columns of their own
HISTORY_ROLES = (
    *("item", *DATE_ROLES, "date_out", "stock", "balance", *MOVE_ROLES, "direction"),
    *("from", "to", "pallet_id", "unit", *DESCRIPTIONS),
)
# Any number of columns may have one of these.
SHARED_ROLES = ("site", "lot", "held_stock", *OTHER_MOVE_ROLES, UNUSED)
ROLES = tuple(dict.fromkeys((*ITEM_ROLES, *HISTORY_ROLES, *SHARED_ROLES)))

LEVEL_ROLES = ("min", "max", "order_quantity", "safety_stock", "reorder_point")
QUANTITY_ROLES = (
    *LEVEL_ROLES,
    "demand",
    "stock",
    "balance",
    "held_stock",
    *MOVE_ROLES,
    *OTHER_MOVE_ROLES,
)
COST_ROLES = ("order_cost", "holding_cost", "holding_rate", "cover")

# The roles of the columns by which an item has several balances, for each scope.
SCOPES = {"site and lot": ("site", "lot"), "site": ("site",), "item": (), "lot": ("lot",)}
COUNT = "count"  # a movement type whose quantity is the new level
TYPE_MEANINGS = ("in", "out", "signed", COUNT, "ignore")

# What a mapping may say of some dates: which of two exports holds, that nothing happened in a
# gap, that an odd change is real, or that the opening or the closing stock is theirs.
DATES = "dates"
LATER, EARLIER, MERGED, BOTH, QUIET = "later", "earlier", "merged", "both", "quiet"
REAL = "real"
PALLET_SIZES = "pallet sizes"  # as the name of dates: whether the later or the earlier ones hold
DATES_MEANINGS = (LATER, EARLIER, MERGED, BOTH, QUIET, REAL, *COUNT_USES)

PALLETS, CASES, PIECES, UNITS = "pallets", "cases", "pieces", "units"
COUNTS = (PALLETS, CASES, PIECES, UNITS)
METRES_IN = {"mm": 0.001, "cm": 0.01, "m": 1, "in": 0.0254, "ft": 0.3048}
KILOGRAMS_IN = {"g": 0.001, "kg": 1, "oz": 0.45359237 / 16, "lb": 0.45359237}
# The units that a role's figures may be in, and what each is worth.
SCALES: dict[str, dict[str, float]] = {
    **dict.fromkeys((*CASE_SIDES, "case_size", "pallet_height"), METRES_IN),
    "case_weight": KILOGRAMS_IN,
}
DAYS_IN = {"day": 1, "week": 7, "month": 365 / 12, "quarter": 365 / 4, "year": 365}


def sized_roles(kind: str) -> list[str]:
    """The roles whose figures give the stock. A list's own stock, or flows beside levels, do not."""
    aside = ("stock",) if kind in LIST_KINDS else ("in", "out") if kind in LEVEL_KINDS else ()
    return [role for role in QUANTITY_ROLES if role not in aside]
