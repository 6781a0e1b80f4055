"""A made-up warehouse that can be written to files, and then run at random in a given building.

Nothing here comes from storcap_xl. The stock follows the manual's model, and the money its formulas.
"""

import math
from dataclasses import dataclass

import numpy as np

from tests.study.made_up import DAYS, MONTHS, SYSTEM_HEADER, write

OWN_COST, LEASE_COST, CRANE_COST = 60, 150, 9000
FINANCE = {"floor_cost": 80, "interest": 0.08, "life": 15}
RACK = {
    **{"opening_width": 1, "opening_height": 1.8, "opening_depth": 1.3, "clear_height": 9},
    **{"aisle_width": 1.6, "speed_along": 2.5, "speed_up": 0.8},
}
SYSTEMS = {
    "Block": ("Block", "", 3, "yes", 0.95, 1.25, 3.8, 0, 1.5, 2.5, 20, 4000, ""),
    "Push-back": ("Push-back", 3, 4, "no", 1, 1.3, 3.5, 90, 2, 2.2, 28, 5000, ""),
    "Crane": ("Crane", 1, 5, "no", 1, 1.3, 1.6, 210, 1.8, 2.5, "", CRANE_COST, 0.8),
}
COVER = np.array([6, 6, 8, 60, 60, 90])  # days, so the first items turn over fastest
DRAWS = 240_000


@dataclass(frozen=True)
class Building:
    """What a builder is told."""

    system: str
    lane_depth: int
    lanes: int
    vehicles: int
    areas: list  # each class's items, and its share of the lanes


class Stock:
    """One zone's six items. In a forecast the slow ones peak half a year after the fast ones."""

    def __init__(self, source, swing, seed):
        self.source, self.swing, self.rng = source, swing, np.random.default_rng(seed)
        mean_stock = self.rng.uniform(60, 160, len(COVER))
        seasons = np.ones((1, len(COVER)))
        if source == "forecast":
            seasons = 1 + 0.5 * np.cos(np.pi * (np.arange(12)[:, None] / 6 + (COVER > 30)))
        self.demand = np.rint(seasons * mean_stock * 365 / 12 / COVER)  # a row a month

    def _levels(self, count):
        means = self.demand * COVER / (365 / 12)
        months = np.arange(count) % len(means)
        return self.rng.uniform(0, 2 * means[months]), months

    def _swings(self, count):
        sigma = math.sqrt(math.log1p(self.swing**2))
        return self.rng.lognormal(-(sigma**2) / 2, sigma, (count, 1))

    def _counts(self, count):
        """A history has its swing in its figures. Its slow items hardly move from day to day."""
        means = self.demand[0] * COVER / (365 / 12)
        spread = self.rng.uniform(-1, 1, (count, len(COVER))) * 5 / COVER
        return np.ceil(means * (1 + spread) * self._swings(count))

    def rows(self, zone):
        names = [f"{zone}{n}" for n in range(len(COVER))]
        if self.source != "history":
            return [(*row, zone) for row in zip(names, *self.demand, COVER, strict=True)]
        days = zip(DAYS, self._counts(len(DAYS)), strict=True)
        return [(day, *pair, zone) for day, row in days for pair in zip(names, row, strict=True)]

    def draw(self, growth, pallets_in_lane):
        """The pallets and the lanes that each item takes on many days, and those days' months."""
        if self.source == "history":
            # A level that grows to 4.1 is 5 pallets one time in ten.
            grown = self._counts(DRAWS) * growth
            pallets = np.floor(grown + self.rng.random(grown.shape))
            return pallets, np.ceil(pallets / pallets_in_lane), np.zeros(DRAWS, dtype=int)
        levels, months = self._levels(DRAWS)
        pallets, swings = np.ceil(levels * growth), self._swings(DRAWS)
        return pallets * swings, np.ceil(pallets / pallets_in_lane) * swings, months


def write_stock(path, zones):
    source = next(iter(zones.values())).source
    header = {
        "list": ["Item", "Demand a month (pallets)", "Days of cover"],
        "forecast": ["Item", *(f"Demand {month} (pallets)" for month in MONTHS), "Days of cover"],
        "history": ["Date", "Item", "Stock (pallets)"],
    }[source]
    rows = [row for name, stock in zones.items() for row in stock.rows(name)]
    return write(path, [*header, "Temperature"], rows)


def write_systems(path, names):
    return write(path, SYSTEM_HEADER, [SYSTEMS[name] for name in names])


def moves_under_random_storage(positions):
    """An hour, in one aisle of the rack, after Bozer and White."""
    shorter, longer = sorted((math.ceil(positions / 10) / 2.5, 9 / 0.8))
    return 3600 / (longer + shorter**2 / (3 * longer))


def pallets_in_lane(building):
    if building.system not in SYSTEMS:
        return 1
    _, _, levels, shared, *_ = SYSTEMS[building.system]
    return building.lane_depth * (levels if shared == "yes" else 1)


def owned_cost(building):
    if building.system not in SYSTEMS:
        return building.lanes * OWN_COST + building.vehicles * CRANE_COST
    _, _, levels, shared, width, depth, aisle, price, *_, vehicle_cost, _ = SYSTEMS[building.system]
    floor = width * (depth * building.lane_depth + aisle / 2) / (1 if shared == "yes" else levels)
    rate = FINANCE["interest"] / (1 - (1 + FINANCE["interest"]) ** -FINANCE["life"])
    lane = floor * FINANCE["floor_cost"] + pallets_in_lane(building) * price * rate
    return building.lanes * lane + building.vehicles * vehicle_cost


def run(stock, building, growth, occupancy):
    """The pallets that overflow on each of many days, and those days' months."""
    pallets, lanes, months = stock.draw(growth, pallets_in_lane(building))
    usable = building.lanes * occupancy
    if building.system in SYSTEMS and len(building.areas) == 1:
        usable = math.floor(usable + 1e-9)
    over = sum(
        np.maximum(lanes[:, items].sum(axis=1) - share * usable - 1e-9, 0)
        for items, share in building.areas
    )
    return over * pallets.sum() / lanes.sum(), months
