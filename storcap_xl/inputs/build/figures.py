"""An item list's numbers by role, and their turning into pallets."""

import numpy as np

from storcap_xl import limits
from storcap_xl.errors import InputError
from storcap_xl.inputs.build import conversion
from storcap_xl.inputs.build.built import Facts, Sources
from storcap_xl.inputs.build.conversion import TINY
from storcap_xl.inputs.build.master import read_master
from storcap_xl.inputs.build.packing import ItemRows, Packing
from storcap_xl.inputs.doubts import Doubt, Unclear
from storcap_xl.inputs.measure import Measure
from storcap_xl.inputs.roles import (
    CARTON_ROLES,
    COST_ROLES,
    LOAD_ROLES,
    PALLETS,
    UNITS,
)
from storcap_xl.solver.arrays import Flags, Floats

_QUANTITY_ROLES = ("max", "min", "demand", "order_quantity", "safety_stock", "reorder_point")


class ListFigures:
    """A role that the file lacks is all blank."""

    def __init__(self, sources: Sources, facts: Facts, months: list[int] | None = None) -> None:
        """`months` are a forecast's columns, which take turns as the demand."""
        sheet = self.sheet = sources.main
        limits.check_count(len(sheet), limits.ITEMS, "items", "Size one site at a time")
        self.facts, self.names = facts, sheet.texts("item")
        self.converted = False
        months = months or []
        roles = [role for role in (*_QUANTITY_ROLES, *COST_ROLES) if role in sheet.columns]
        if months:
            roles = [role for role in roles if role != "demand"]
            sheet.columns["demand"] = months[0]
        self.demand_measure = self.measure("demand")
        columns = [*(sheet.columns[role] for role in roles), *months]
        numbers = sheet.numbers(columns + conversion.size_columns(sheet))
        for place, column in enumerate(columns):
            is_quantity = sheet.meanings[column].role in _QUANTITY_ROLES
            if is_quantity and not sheet.is_span(column):
                numbers[:, place] = conversion.in_base_units(
                    sheet, column, numbers[:, place], sheet
                )
        self._values = dict(zip(roles, numbers.T, strict=False))
        self.by_month = numbers[:, len(roles) : len(columns)]
        self.master = read_master(sources, self.names, facts)
        self._sizes = conversion.pallet_sizes(sheet, numbers[:, len(columns) :], sheet).copy()
        self.is_sized = "units_per_pallet" in sheet.columns
        self.needs_size = np.zeros(len(sheet), dtype=bool)
        self.packing = self._fill_in_sizes(sources)

    def _fill_in_sizes(self, sources: Sources) -> Packing:
        lacking = ~(self._sizes > TINY)
        for row in np.flatnonzero(lacking).tolist() if self.master.sizes else ():
            sizes = self.master.sizes_of(self.names[row])
            if len(sizes) > 1:
                self.sheet.fault_row(row, f"the item master has {len(sizes)} pallet sizes for it")
            self._sizes[row] = min(sizes, default=np.nan)
        rows = np.arange(len(self.sheet))
        own = [ItemRows(self.sheet, rows, rows)] if self.sheet.having(*LOAD_ROLES) else []
        packing = Packing(sources, self.names, self._sizes, own + self.master.load_rows)
        self._sizes = packing.loads.sizes
        self.is_sized = self.is_sized or packing.has_cartons or bool(packing.loads.ways.any())
        return packing

    @property
    def size(self) -> Floats:
        """Units per pallet, and 1 where there is none."""
        return np.where(self._sizes > TINY, self._sizes, 1)

    @property
    def has_formulas(self) -> bool:
        """Whether Min and Max only repeat what a row's demand gives, as in a template."""
        return self.measure("max").is_formula

    def __getitem__(self, role: str) -> Floats:
        return self._values.get(role, np.full(len(self.sheet), np.nan))

    def __setitem__(self, role: str, values: Floats) -> None:
        self._values[role] = values

    def given(self, role: str) -> Flags:
        return ~np.isnan(self[role])

    def measure(self, role: str) -> Measure:
        return self.sheet.measure(self.sheet.columns.get(role))

    def title(self, role: str) -> str:
        return self.sheet.title(self.sheet.columns[role])

    def positive(self, role: str, needed: Flags) -> Floats:
        """The values where `needed`, which must be above 0, and 1 elsewhere."""
        usable = self[role] > TINY
        if role in self.sheet.columns:
            self.sheet.fault_cells(needed & ~usable, self.sheet.columns[role], ", but is needed")
        else:
            self.sheet.fault(needed, f"it has no {role.replace('_', ' ')}")
        return np.where(needed & usable, self[role], 1)

    def needed_size(self, needed: Flags) -> Floats:
        """Units per pallet, which the rows that are `needed` must have if any row has."""
        if self.is_sized:
            lacking, sheet = needed & ~(self._sizes > TINY), self.sheet
            for row, reason in self.packing.faults(needed & ~self.needs_size).items():
                sheet.fault_row(row, reason)
            self.needs_size |= needed
            if "units_per_pallet" in sheet.columns:
                sheet.fault_cells(lacking, sheet.columns["units_per_pallet"], ", but is needed")
            if sheet.having(*CARTON_ROLES):
                sheet.fault(lacking, "it has no pallet size, no Ti and Hi, and no carton size")
            sheet.fault(lacking, "the item master has no units per pallet for it")
            self.converted = self.converted or bool((self.size[needed] != 1).any())
        return self.size

    def in_pallets(self, role: str) -> Flags:
        if role not in self.sheet.columns:
            return np.zeros(len(self.sheet), dtype=bool)
        return conversion.in_pallets(self.sheet, self.sheet.columns[role])

    def pallets(self, role: str, rows: Flags) -> Floats:
        """A quantity in pallets on the rows that use it, and 0 on the others."""
        values = np.where(rows, np.nan_to_num(self[role]), 0)
        if role not in self.sheet.columns or not values.any():
            return values
        column, measure = self.sheet.columns[role], self.measure(role)
        if self.sheet.is_span(column):
            self.sheet.units[column] = f"{measure.period}s of demand"
            return values * (measure.days or 0) * self._daily_demand(role, values > 0)
        in_units = (values > 0) & ~self.in_pallets(role)
        if in_units.any() and not self.is_sized and column not in self.facts.taken_as_pallets:
            self.facts.taken_as_pallets.append(column)
        unit = (measure.count or UNITS) if (self.size[in_units] != 1).any() else PALLETS
        if role == "demand" and self.demand_measure.period:
            link = "a" if self.demand_measure.periods == 1 else "in"
            unit = f"{unit} {link} {self.demand_measure.span}"
        self.sheet.units[column] = unit
        return np.where(in_units, values / self.needed_size(in_units), values)

    def _daily_demand(self, role: str, rows: Flags) -> Floats:
        sheet, problem = self.sheet, f"{self.title(role)} is a length of time"
        if "demand" not in sheet.columns:
            raise InputError(f"{problem}. Give it as a quantity, or add a column for the demand")
        days = self.demand_days(problem)
        sheet.fault_cells(rows & ~self.given("demand"), sheet.columns["demand"], ", but is needed")
        return self.pallets("demand", rows) / days

    def demand_days(self, reason: str) -> float:
        """The days that the demand is for. `reason` says why that must be known."""
        if self.demand_measure.days:
            return self.demand_measure.days
        sheet, column = self.sheet, self.sheet.columns["demand"]
        periods = ("a year", "a month", "a week", "a day")
        answers = [sheet.answer(f"It is for {own}", "demand", column, unit=own) for own in periods]
        question = f"what period is {self.title('demand')} for? It does not say, and {reason}."
        advice = "For any other period, write it like (per 60 days)."
        raise Unclear(Doubt(question, answers, advice, sheet.about(column)))

    def demand_in_pallets(self) -> Floats:
        return self["demand"] / np.where(self.in_pallets("demand"), 1, self.size)
