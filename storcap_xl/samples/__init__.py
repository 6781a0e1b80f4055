"""The data that `storcap demo` and the templates start from. README.md here has its sources."""

from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent

ITEMS = FOLDER / "items.csv"
ITEM_SETTINGS: dict[str, Any] = {"own_cost": 60, "lease_cost": 180, "shortage": 0.05}
