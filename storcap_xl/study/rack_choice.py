"""The rack for a study, and the storage policy to run it under."""

from typing import Any

import numpy as np

from storcap_xl.results.table import Format, ResultTable, money_format, tradeoff_table
from storcap_xl.results.wording import counted, percent
from storcap_xl.solver.arrays import round_up
from storcap_xl.solver.building.choice import PolicyChoice
from storcap_xl.solver.building.crane import CycleTimes
from storcap_xl.solver.building.design import Design
from storcap_xl.solver.building.growth import Steps
from storcap_xl.solver.building.rack import Rack
from storcap_xl.solver.building.tradeoff import MOST_CLASSES, Option

_LONG_AISLE = 150  # metres


def policy_name(option: Option) -> str:
    names = {None: "dedicated storage", 1: "random storage"}
    return names.get(option.classes, f"{option.classes} classes by turnover")


class Racks:
    """`design` is the recommended policy as it is built. `zone` is named where it stands for all."""

    def __init__(self, choice: PolicyChoice, design: Design, zone: str = "") -> None:
        self.choice, self.design, self.zone = choice, design, zone
        self.tradeoff, self.random = choice.tradeoff, choice.random
        self.option, self.recommended = choice.option, choice.rack

    def steps(self) -> Steps:
        classes = policy_name(self.option).capitalize(), round_up(self.option.positions)
        bays = "Whole bays", self.recommended.positions
        return [bays] if self.option.classes == 1 else [classes, bays]

    def recommendation(self) -> str:
        use, random = f"Use {policy_name(self.option)}", self.choice.racks[0]
        if self.option.classes == 1:
            return f"{use}: {self._why_random()}. {self._what_classes_buy()}".strip()
        if random is None:
            return f"{use}: random storage cannot make the throughput in these aisles."
        aisles = counted(random.aisles - self.recommended.aisles, "aisle")
        more = self.recommended.positions - random.positions
        return (
            f"{use}: the cranes then make the throughput with {aisles} fewer than under random storage, "
            f"in {abs(more):,} {'more' if more >= 0 else 'fewer'} positions."
        )

    def _why_random(self) -> str:
        if not self.random.spec.throughput:
            return "with no throughput to meet, speed is not worth more positions"
        if any(rack and rack.aisles < self.recommended.aisles for rack in self.choice.racks):
            return "classes would save an aisle, but their positions cost more than its crane"
        return "it makes the throughput, and no classes would save an aisle"

    def _what_classes_buy(self) -> str:
        random, quick = self.tradeoff.options[0], self.tradeoff.recommended
        if quick is random:
            return ""
        saved = 1 - quick.cycle.single / random.cycle.single
        growth = quick.positions / random.positions - 1
        return (
            f"With {policy_name(quick)} the crane's cycle would be {percent(saved)} shorter, "
            f"for {percent(abs(growth))} {'fewer' if growth < 0 else 'more'} positions."
        )

    def _by_money(self) -> ResultTable:
        racks, costs = self.choice.racks, self.choice.costs
        notes = ["" if rack else "does not fit" for rack in racks]
        notes[self.choice.recommended] = "recommended"
        return ResultTable.of(
            "Each policy as it would be built",
            ("Classes", Format.TEXT, [o.classes or "FULL" for o in self.tradeoff.options]),
            ("Aisles", Format.WHOLE, [rack.aisles if rack else "" for rack in racks]),
            ("Positions", Format.WHOLE, [rack.positions if rack else "" for rack in racks]),
            (
                "Moves an hour",
                Format.WHOLE,
                [rack.moves_per_hour if rack else "" for rack in racks],
            ),
            ("Cost", money_format(filter(None, costs)), [cost or "" for cost in costs]),
            ("Note", Format.TEXT, notes),
            highlight=self.choice.recommended,
        )

    def turning_point(self) -> str:
        fastest = self.tradeoff.fastest
        if fastest.classes is None:
            return (
                "Here the extra space never costs more time than it saves, up to dedicated storage."
            )
        if fastest.classes == MOST_CLASSES:
            return (
                f"The cycle still shortens at {MOST_CLASSES} classes, the most that were tried, but is "
                "longer under dedicated storage."
            )
        count = "one class" if fastest.classes == 1 else policy_name(fastest)
        return f"Past {count}, the extra space costs more crane time than it saves."

    def premises(self) -> list[str]:
        rack = self.recommended
        if rack.spec.max_length or rack.length <= _LONG_AISLE:
            return []
        return [
            f"The site has room for aisles {rack.length:,.0f} m long, since no max length was given."
        ]

    def tables(self) -> dict[str, ResultTable]:
        chosen = policy_name(self.option).capitalize()
        named = {"Random storage": self.random, chosen: self.recommended}
        policy, racks = ("Policy", Format.TEXT, list(named)), named.values()
        rack = ResultTable.of(
            "The rack",
            policy,
            ("Aisles", Format.WHOLE, [r.aisles for r in racks]),
            ("Levels", Format.WHOLE, [r.levels for r in racks]),
            ("Bays", Format.WHOLE, [r.bays for r in racks]),
            ("Positions", Format.WHOLE, [r.positions for r in racks]),
            ("Length (m)", Format.TENTHS, [r.length for r in racks]),
            ("Width (m)", Format.TENTHS, [r.width for r in racks]),
            ("Footprint (m²)", Format.WHOLE, [r.footprint for r in racks]),
        )
        cranes = ResultTable.of(
            "Its cranes",
            policy,
            ("Single command (s)", Format.TENTHS, [r.cycle.single for r in racks]),
            ("Dual command (s)", Format.TENTHS, [r.cycle.dual for r in racks]),
            ("Moves an hour", Format.TENTHS, [r.moves_per_hour for r in racks]),
        )
        tradeoff = tradeoff_table(self.tradeoff, self.option)
        found = {"tradeoff": tradeoff, "money": self._by_money(), "rack": rack, "cranes": cranes}
        if self.option.classes not in (1, None):
            found["areas"] = self._areas()
        return found

    def _areas(self) -> ResultTable:
        classes = self.design.classes
        assert classes is not None
        # Rounding the running total keeps the sum.
        ends = np.rint(classes.shares.cumsum() * self.design.positions)
        return ResultTable.of(
            "Each class's area",
            ("Class", Format.TEXT, [classes.partition.label(j) for j in range(len(ends))]),
            ("Items", Format.WHOLE, classes.partition.sizes.tolist()),
            ("Positions", Format.WHOLE, np.diff(ends, prepend=0).tolist()),
        )

    def as_dict(self) -> dict[str, Any]:
        built = zip(self.tradeoff.options, self.choice.racks, self.choice.costs, strict=True)
        options = [
            {
                "classes": option.classes or "FULL",
                "capacity": option.plan.capacity,
                "positions": option.positions,
                "space_cost": option.space_cost,
                **_times(option.cycle),
                "aisles": rack and rack.aisles,
                "cost": cost,
            }
            for option, rack, cost in built
        ]
        racks = {"random": _described(self.random), "recommended": _described(self.recommended)}
        marks = {"recommended": self.option, "fastest": self.tradeoff.fastest}
        classes = {mark: option.classes or "FULL" for mark, option in marks.items()}
        return {"rack": racks, "tradeoff": {**classes, "options": options}}


def _times(cycle: CycleTimes) -> dict[str, float]:
    return {"single_command_s": cycle.single, "dual_command_s": cycle.dual}


def _described(rack: Rack) -> dict[str, float]:
    counts = ("aisles", "levels", "bays", "positions", "moves_per_hour")
    metres = {"length_m": rack.length, "height_m": rack.height, "width_m": rack.width}
    figures = {name: getattr(rack, name) for name in counts}
    return {**figures, **metres, "footprint_m2": rack.footprint, **_times(rack.cycle)}
