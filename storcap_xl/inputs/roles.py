"""What a file, a sheet and a column can be. These are the words of a mapping."""

ITEM_LIST, FORECAST = "item list", "forecast"
LEVELS, CROSS_TABLE, MOVEMENTS = "levels", "cross table", "movements"
BALANCES, STAYS = "balances", "stays"
SNAPSHOT, SALES = "snapshot", "sales"
LIST_KINDS = (ITEM_LIST, FORECAST)
HISTORY_KINDS = (LEVELS, CROSS_TABLE, MOVEMENTS, BALANCES, STAYS)
FILE_KINDS = (*LIST_KINDS, *HISTORY_KINDS, SNAPSHOT, SALES)

UNUSED = "unused"
DATA, ITEM_MASTER = "data", "item master"
DATA_USES = (DATA, "in", "out")  # the sheets that hold the stock or what moved
COUNT_USES = ("opening", "closing")
SHEET_USES = (*DATA_USES, *COUNT_USES, ITEM_MASTER, UNUSED)

DESCRIPTIONS = ("units_per_pallet", "units_per_case", "class", "zone")  # of an item
ITEM_ROLES = (
    *("item", "min", "max", "demand", "order_quantity", "safety_stock", "reorder_point"),
    *("lead_time", "order_cost", "holding_cost", "holding_rate", "unit_cost", "cover", "unit"),
    *DESCRIPTIONS,
)
DATE_ROLES = ("date", "year", "month")
MOVE_ROLES = ("quantity", "in", "out")
HISTORY_ROLES = (
    *("item", *DATE_ROLES, "date_out", "stock", "balance", *MOVE_ROLES, "direction"),
    *("from", "to", "pallet_id", "unit", *DESCRIPTIONS),
)
# Any number of columns may have one of these.
SHARED_ROLES = ("site", "lot", "held_stock", UNUSED)
ROLES = tuple(dict.fromkeys((*ITEM_ROLES, *HISTORY_ROLES, *SHARED_ROLES)))

LEVEL_ROLES = ("min", "max", "order_quantity", "safety_stock", "reorder_point")
QUANTITY_ROLES = (*LEVEL_ROLES, "demand", "stock", "balance", "held_stock", *MOVE_ROLES)
COST_ROLES = ("order_cost", "holding_cost", "holding_rate", "cover")

PALLETS, CASES, PIECES, UNITS = "pallets", "cases", "pieces", "units"
COUNTS = (PALLETS, CASES, PIECES, UNITS)
DAYS_IN = {"day": 1, "week": 7, "month": 365 / 12, "quarter": 365 / 4, "year": 365}
