"""Made-up files in every shape that a study takes, different for each seed."""

import datetime as dt
import math
import random

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
ZONES = ("frozen", "ambient")
DAYS = [dt.date(2024, 1, 1) + dt.timedelta(day) for day in range(730)]
SYSTEM_HEADER = [
    *("System", "Lane depth", "Levels", "Levels share a lane", "Position width", "Position depth"),
    *("Aisle width", "Investment per position", "Position height", "Vehicle speed"),
    *("Handling time", "Vehicle cost a year", "Lifting speed"),
]
BLOCK = ("Block", 4, 3, "yes", 0.95, 1.25, 3.8, 0, 1.5, 2.5, 20, 48000, "")
SELECTIVE = ("Selective", 1, 5, "no", 0.95, 1.3, 2.9, 55, 1.8, 2.2, 25, 52000, "")
# A position of this one takes half a square metre, and nothing else.
PLAIN = ("Plain", 1, 4, "no", 1, 1, 2, 0, "", "", "", "", "")


def write(path, header, rows):
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [header, *rows]), "utf-8")
    return path


def season(mean, peak):
    year = [round(mean * (1 + 0.6 * math.cos(month * math.pi / 6))) for month in range(12)]
    return [year[month - peak] for month in range(12)]


class Files:
    """Each attribute is a file's path."""

    def __init__(self, folder, seed):
        self._folder, rng = folder, random.Random(seed)
        self._lists(rng)
        self._forecasts(rng)
        self._histories(rng)
        self._long_histories(rng)
        self._add("zones", ["Zone", "Lease cost"], [("frozen", 110), ("ambient", "")])
        self._add("systems", SYSTEM_HEADER, [BLOCK, SELECTIVE])
        self._add("plain_system", SYSTEM_HEADER, [PLAIN])

    def _add(self, name, header, rows):
        setattr(self, name, write(self._folder / f"{name}.csv", header, rows))

    def _lists(self, rng):
        items = [(f"i{n}", rng.randint(0, 9), rng.randint(20, 40) + 25 * n) for n in range(10)]
        plain, zoned = (
            ["Item", "Min pallets", "Max pallets"],
            ["Item", "Min pallets", "Max pallets", "Temperature"],
        )
        self._add("list", plain, items)
        self._add("list_shuffled", plain, rng.sample(items, len(items)))
        self._add("list_one_zone", zoned, [(*row, "frozen") for row in items])
        self._add("list_twice", zoned, [(*row, zone) for zone in ZONES for row in items])
        self._add("list_grown", plain, [(name, 1.5 * a, 1.5 * b) for name, a, b in items])
        fixed = [(f"i{n}", level := rng.randint(1, 2), level) for n in range(100)]
        self._add("list_fixed", plain, [*fixed, ("big", 0, 70)])

    def _forecasts(self, rng):
        demands = {f"i{n}": rng.randint(40, 80) + 45 * n for n in range(8)}.items()
        header = ["Item", *(f"Demand {month} (pallets)" for month in MONTHS)]
        self._add("demand", ["Item", "Demand a month (pallets)"], demands)
        self._add("flat", header, [(name, *[mean] * 12) for name, mean in demands])
        self._add("summer", header, [(name, *season(mean, 6)) for name, mean in demands])
        self._add("winter", header, [(name, *season(mean, 0)) for name, mean in demands])
        self._add("quarter", header[:4], [(name, *season(mean, 6)[:3]) for name, mean in demands])
        fast_demand, slow_demand = rng.randint(145, 155), rng.randint(14, 16)
        for name, peak in (("opposed", 0), ("together", 6)):
            fast = [(f"s{n}", *season(fast_demand, 6), 7) for n in range(20)]
            slow = [(f"w{n}", *season(slow_demand, peak), 45) for n in range(40)]
            self._add(name, [*header, "Days of cover"], fast + slow)

    def _histories(self, rng):
        names = [f"i{n}" for n in range(12)]
        stock = [[rng.randint(5, 20 + 6 * n) for n in range(12)] for _ in range(120)]
        cells = [
            (DAYS[day], name, stock[day][n], stock[day][n] - (stock[day - 1][n] if day else 0))
            for day in range(120)
            for n, name in enumerate(names)
        ]
        levels, header = [cell[:3] for cell in cells], ["Date", "Item", "Stock (pallets)"]
        changes = [cell for cell in cells if cell[3]]
        by_day = list(zip(DAYS, stock, strict=False))
        self._add("levels", header, levels)
        self._add("one_lot", [*header, "Lot"], [(*row, "first") for row in levels])
        self._add("ti_and_hi", ["Item", "Ti", "Hi"], [(name, 3, 2) for name in names])
        self._add("shuffled", header, rng.sample(levels, len(levels)))
        self._add(
            "cross", ["Date (stock in pallets)", *names], [(day, *row) for day, row in by_day]
        )
        self._add(
            "moves", ["Date", "Item", "Quantity (pallets)"], [(*c[:2], c[3]) for c in changes]
        )
        self._add("balances", ["Date", "Item", "Balance (pallets)"], [cell[:3] for cell in changes])
        twice = [(*row, zone) for zone in ZONES for row in levels]
        self._add("levels_twice", [*header, "Temperature"], twice)
        self._add("totals", ["Date", "Stock (pallets)"], [(day, sum(row)) for day, row in by_day])

    def _long_histories(self, rng):
        month = rng.randint(1, 12)
        peak = [(day, round(rng.gauss(10000, 100)) + 4000 * (day.month == month)) for day in DAYS]
        self._add("peak", ["Date", "Stock (pallets)"], peak)
        rising = [(day, round(rng.gauss(1000 + n, 10))) for n, day in enumerate(DAYS)]
        self._add("rising", ["Date", "Stock (pallets)"], rising[::7])
