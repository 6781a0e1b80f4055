"""The made-up exports of the manual's walk: a grocery wholesaler's weekly stock counts."""

import datetime as dt
import math
import random

HEADER = "Date,Item,Description,Stock (cases),Cases per pallet,Quarantine"
FIRST_COUNT = dt.date(2024, 10, 4)
TWO_YEARS, A_QUARTER = 104, 13  # in weeks
GROWTH, AUTUMN_PEAK, NEW_CUSTOMER = 0.04, 0.08, 0.09
GOODS = (
    *("Tinned tomatoes", "Pasta", "Rice", "Flour", "Sugar", "Sunflower oil", "Baked beans"),
    *("Cornflakes", "Oats", "Coffee", "Tea", "Biscuits", "Crisps", "Tuna", "Soup", "Jam"),
    *("Honey", "Vinegar", "Salt", "Mustard"),
)
NEVER_SOLD = {"Quince jelly": 41, "Plum pudding": 23}  # in pallets


def counts():
    """Each week's rows. A new customer raises the stock in the last quarter."""
    chance = random.Random(29)
    goods = [
        (name, 420 / (rank + 3), chance.choice((48, 60, 72, 96)), chance.randint(3, 7))
        for rank, name in enumerate(GOODS)
    ]
    for week in range(TWO_YEARS + A_QUARTER):
        season = 1 + AUTUMN_PEAK * math.cos(2 * math.pi * (week - 7) / 52)
        level = season * (1 + GROWTH) ** (week / 52) * (1 + NEW_CUSTOMER * (week >= TWO_YEARS))
        stock = []
        for rank, (name, usual, size, weeks_between_deliveries) in enumerate(goods):
            sold = (week + rank) % weeks_between_deliveries / weeks_between_deliveries
            cases = size * usual * level * (1.25 - 0.6 * sold) * chance.uniform(0.9, 1.1)
            stock.append(f"{name},{cases:.0f},{size},{cases * chance.uniform(0, 0.1):.0f}")
        stock += [f"{name},{pallets * 60},60,0" for name, pallets in NEVER_SOLD.items()]
        date = FIRST_COUNT + dt.timedelta(weeks=week)
        yield [f"{date},G{number},{row}" for number, row in enumerate(stock, start=101)]


def exports():
    weeks = list(counts())
    parts = {"stock_to_september": weeks[:TWO_YEARS], "stock_next_quarter": weeks[TWO_YEARS:]}
    return {
        f"workbooks/{name}.csv": "\n".join([HEADER, *(row for week in part for row in week)]) + "\n"
        for name, part in parts.items()
    }
