"""The data that `storcap demo` and the templates start from. README.md here has its sources."""

from pathlib import Path
from typing import Any

FOLDER = Path(__file__).parent

ITEMS = FOLDER / "items.csv"
ITEM_SETTINGS: dict[str, Any] = {"own_cost": 60, "lease_cost": 180, "shortage": 0.05}
BUILDING_SETTINGS: dict[str, Any] = {
    "growth": 0.06,
    "years": 5,
    "occupancy": 0.9,
    "existing": 1400,
    "opening_width": 1.0,
    "opening_height": 1.8,
    "opening_depth": 1.3,
    "clear_height": 18,
    "aisle_width": 1.6,
    "speed_along": 2.5,
    "speed_up": 0.8,
    "throughput": 120,
    "handling_time": 8,
}

DECISION_SETTINGS: dict[str, Any] = {
    "own_cost": 25,
    "lease_cost": 180,
    "shortage": 0.05,
    "currency": "€",
    "cost_period": "year",
    "swing": 0.1,
    "existing": 1450,
    "growth": 0.06,
    "build_cost": 400,
    "project_cost": 150_000,
    "build_time": 12,
    "interest": 0.08,
    "life": 20,
}
SCENARIOS = FOLDER / "scenarios.csv"

SYSTEMS = FOLDER / "systems.csv"
ZONED_ITEMS, ZONES = FOLDER / "zoned_items.csv", FOLDER / "zones.csv"
SYSTEM_SETTINGS: dict[str, Any] = {"shortage": 0.05, "swing": 0.1, "interest": 0.08, "life": 15}

FORECAST = FOLDER / "forecast.csv"
FORECAST_SETTINGS: dict[str, Any] = {
    "own_cost": 60,
    "lease_cost": 110,
    "shortage": "none",
    "cover": 21,
    "swing": 0.1,
    "cost_period": "year",
}

WEPA_MOVES = FOLDER / "wepa_moves.csv"
WEPA_OPENING = FOLDER / "wepa_opening.csv"
WEPA_SETTINGS: dict[str, Any] = {"own_cost": 1, "lease_cost": 2, "shortage": 0.05}
WEPA_CREDIT = (
    "the WEPAStacks data of SLAPStack (Rinciog, Pfrommer, Morrissey and others; MIT licence)"
)
