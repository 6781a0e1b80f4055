"""The sizes past which StorCap refuses rather than freezes: see udf_docs/reference/limits.md."""

from storcap_xl.errors import OutOfRangeError

ITEMS = 1_000_000
CLASSES = 1_000
PERIODS = 20_000
HISTORY_CELLS = 50_000_000
PALLETS_PER_ITEM = 10_000_000
PALLET_SPREAD = 1_000_000
SMALLEST_RISK = 1e-15
LARGEST_NUMBER = 1e15
FORECAST_MONTHS = 120
YEARS = 50
BUILD_MONTHS = 120
SCENARIOS = 50
ZONES = 100
SYSTEMS = 50  # in one comparison
LANE_DEPTH = 12  # the deepest lane that is tried where the depth is free
FILE_BYTES = 500_000_000
UNPACKED_BYTES = 1_000_000_000
SHEET_CELLS = 60_000_000
EMPTY_CELLS = 10_000_000  # in the wholly empty rows and columns of a workbook's sheet
EMPTY_ROWS_KEPT = 1_000  # a longer run of empty rows takes no room
EMPTY_COLUMNS_KEPT = 30
MERGES = 2_000_000
SHEETS = 1_000
PAGE_COLUMNS = 25_000
PAGE_TAGS = 50_000
SEARCH_WORK = 300_000_000  # cells in the widest pass of a search for the capacities of classes


def check_count(count: float, limit: int, what: str, advice: str) -> None:
    """Refuse more than `limit` of `what`."""
    if count > limit:
        raise OutOfRangeError(f"{count:,.0f} {what} is more than the limit of {limit:,}. {advice}")
