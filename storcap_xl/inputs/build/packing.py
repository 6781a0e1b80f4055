"""Each item's pallet size: the one that is given, or else Ti × Hi, or else from its carton."""

from collections.abc import Sequence

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.built import Facts, Sources
from storcap_xl.inputs.build.carton_figures import CartonFigures
from storcap_xl.inputs.build.conversion import (
    TINY,
    case_sizes,
    counted_in,
    has_case_sizes,
    no_case_size,
    which_size,
)
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.build.stacking import Obstacle, Stacks, how_to_stack, stacks_of
from storcap_xl.inputs.cells import listed, whole_words
from storcap_xl.inputs.doubts import Doubt, Unclear, placed, whether_cases
from storcap_xl.inputs.grouping import combined
from storcap_xl.inputs.loads import WAY_NAMES, Loads, Way
from storcap_xl.inputs.mapping import Basis
from storcap_xl.inputs.roles import CASE_SIDES, CASES, LOAD_ROLES, PIECES, UNITS, sized_roles
from storcap_xl.results.wording import counted
from storcap_xl.solver.arrays import Flags, Floats, Ints
from storcap_xl.solver.cartons.stack import DECK_HEIGHT, pallet_named

_LOWEST_LOAD, _TALLEST_LOAD = 0.1, 5  # metres


@frozen
class ItemRows:
    """Some rows of a table, and the item that each describes."""

    sheet: Sheet
    rows: Ints
    items: Ints

    def distinct(self) -> "ItemRows":
        """Without the rows that repeat what another says of its item's load, as a history's do."""
        columns = self.sheet.having(*LOAD_ROLES, "units_per_case")
        codes = [self.sheet.table.codes(column)[self.rows] for column in columns]
        _, firsts = np.unique(combined(self.items, *codes), return_index=True)
        return ItemRows(self.sheet, self.rows[firsts], self.items[firsts])


@frozen
class _Stacked:
    """What one table's rows came to."""

    described: ItemRows
    figures: CartonFigures
    stacks: Stacks


class Packing:
    """`given` has each item's units per pallet, or NaN. Of `tables`, an earlier one wins.

    Nothing is asked or faulted until it is known which items need a size.
    """

    def __init__(
        self, sources: Sources, names: Sequence[str], given: Floats, tables: Sequence[ItemRows]
    ) -> None:
        self._sources, self._names, self._settings = sources, names, sources.settings
        loads = self.loads = Loads.unknown(len(given))
        is_given = given > TINY
        loads.sizes[is_given], loads.ways[is_given] = given[is_given], Way.GIVEN
        self._obstacles: list[tuple[ItemRows, Obstacle]] = []
        self._done: list[_Stacked] = []
        read = [(table, CartonFigures(table.sheet, table.rows)) for table in tables]
        for table, figures in read:  # a Ti and a Hi in any table come before a carton in any
            self._stack(table, figures, figures.filled("ti") & figures.filled("hi"))
        for table, figures in read:
            self._stack(table, figures, ~(figures.filled("ti") & figures.filled("hi")))
        self._find_heights(read)
        self.has_cartons = bool(self._obstacles) or bool((loads.ways > Way.GIVEN).any())
        if (usual := self._settings.units_per_pallet) is not None:
            loads.sizes[loads.ways == Way.NONE] = usual
            loads.ways[loads.ways == Way.NONE] = Way.USUAL

    def _stack(self, table: ItemRows, figures: CartonFigures, rows: Flags) -> None:
        loads = self.loads
        wanted = rows & (loads.ways[table.items] == Way.NONE)
        if not wanted.any():
            return
        stacks = stacks_of(figures, wanted)
        self._obstacles += [(table, obstacle) for obstacle in stacks.obstacles]
        sizes = stacks.ti * stacks.hi * self._units_in_each(table, stacks)
        loads.sizes[table.items[sizes > 0]] = sizes[sizes > 0]
        differs = (sizes > 0) & (sizes != loads.sizes[table.items])
        if differs.any():

            def two_sizes(row: int) -> str:
                line = table.sheet.table.line(table.rows[row])
                return f"{line} gives it another pallet size than its other rows do"

            doubt = which_size(table.sheet, self._names[table.items[differs][0]])
            self._obstacles.append((table, Obstacle(differs, two_sizes, doubt=doubt)))
            loads.sizes[table.items[differs]] = np.nan
        sized = (sizes > 0) & (loads.sizes[table.items] > 0)
        items = table.items[sized]
        loads.ti[items], loads.hi[items] = stacks.ti[sized], stacks.hi[sized]
        loads.ways[items] = np.where(stacks.by_carton[sized], Way.CARTONS, Way.TI_HI)
        stacks.ti[~sized] = np.nan
        self._done.append(_Stacked(table, figures, stacks))

    def _units_in_each(self, table: ItemRows, stacks: Stacks) -> Floats:
        """How many of what the quantities count are in each thing that Ti counts."""
        sheet, ones = table.sheet, np.ones(len(table.rows))
        if not has_case_sizes(sheet):
            if (stacks.ti > 0).any():
                self._check_same_count(table)
            return ones
        per_case = case_sizes(sheet)[table.rows]
        are_singles = self._ti_counts_singles(sheet) & ~stacks.heeded["pallet"]
        if CASES in counted_in(self._sources.main):
            factors = np.where(are_singles, 1 / per_case, 1)
        else:
            factors = np.where(are_singles, 1, per_case)

        def lacks_a_case(row: int) -> str:
            if sheet.case_source is not None:
                return no_case_size(sheet.case_source)
            column = sheet.columns["units_per_case"]
            cell = sheet.table.address(table.rows[row], column)
            return f"{whole_words(sheet.table.headers[column])} in {cell} is needed, and is no number above 0"

        if (lacking := (stacks.ti > 0) & np.isnan(factors)).any():
            self._obstacles.append((table, Obstacle(lacking, lacks_a_case)))
        return factors

    def _check_same_count(self, table: ItemRows) -> None:
        """With no units per case, the quantities must count what Ti does."""
        main, is_singles = self._sources.main, self._ti_counts_singles(table.sheet)
        unlike, stacked = ((CASES,), PIECES) if is_singles else ((PIECES, UNITS), CASES)
        columns = main.having(*sized_roles(main.mapping.kind))
        if columns := [column for column in columns if main.measure(column).count in unlike]:
            title, count = main.title(columns[0]), main.measure(columns[0]).count
            fact = f"{title} counts {count}, and a pallet is stacked with {stacked}"
            raise Unclear(
                whether_cases(fact, [main.measured_as(c, count=stacked) for c in columns])
            )

    @staticmethod
    def _ti_counts_singles(sheet: Sheet) -> bool:
        return sheet.measure(sheet.columns.get("ti")).count in (PIECES, UNITS)

    def _find_heights(self, read: list[tuple[ItemRows, CartonFigures]]) -> None:
        """A pallet height that is given, or else the layers on an empty pallet."""
        heights = self.loads.heights

        def take(table: ItemRows, found: Floats) -> None:
            is_new = (found > 0) & np.isnan(heights[table.items])
            np.fmax.at(heights, table.items[is_new], found[is_new])

        for table, figures in read:
            given = figures["pallet_height"]
            is_odd = (given < _LOWEST_LOAD) | (given > _TALLEST_LOAD)
            take(table, np.where(is_odd, np.nan, given))
            if self._settings.system_table or self._settings.opening_height:
                self._warn_of_heights(figures, is_odd | figures.unreadable["pallet_height"])
        for table, figures in read:
            layers = np.where(
                np.isnan(self.loads.hi[table.items]), figures["hi"], self.loads.hi[table.items]
            )
            found = layers * figures["case_height"] + DECK_HEIGHT
            take(table, np.where(found > _TALLEST_LOAD, np.nan, found))

    def _warn_of_heights(self, figures: CartonFigures, is_odd: Flags) -> None:
        sheet, warnings = figures.sheet, self._sources.main.warnings
        if figures.unitless["pallet_height"].any():
            title = sheet.title(sheet.columns["pallet_height"])
            warnings.append(
                f"The pallet heights were not held against the positions, since {title} has no "
                "unit. Put one in its header, such as (cm)."
            )
        if is_odd.any():
            cells = [figures.cell("pallet_height", row) for row in np.flatnonzero(is_odd)[:4]]
            warnings.append(
                f"Passed over {counted(int(is_odd.sum()), 'pallet height')} that no pallet has, so "
                f"check the unit: {listed(cells, 3, '; ')}."
            )

    def faults(self, needed: Flags) -> dict[int, str]:
        """Why each item that is `needed` got no size from its carton. It asks, where an answer would do."""
        lacking = needed & np.isin(self.loads.ways, (Way.NONE, Way.USUAL))
        faults: dict[int, str] = {}
        for table, obstacle in self._obstacles:
            rows = np.flatnonzero(obstacle.rows & lacking[table.items])
            if not len(rows):
                continue
            if obstacle.doubt:
                raise placed(Unclear(obstacle.doubt), table.sheet.table.place)
            if obstacle.lacks_a_setting and not self.loads.ways.any():
                raise Unclear(self._which_pallet())
            place = f"in {table.sheet.table.place}, " if table.sheet.table.place else ""
            for row, item in zip(rows.tolist(), table.items[rows].tolist(), strict=True):
                faults.setdefault(item, place + obstacle.reason(row))
        if faults and self._settings.units_per_pallet is not None:
            named = [
                f"item {whole_words(self._names[item])}: {faults[item]}"
                for item in list(faults)[:4]
            ]
            self._sources.main.premises.append(
                f"The usual pallet size stands for {counted(len(faults), 'item')} whose carton was "
                f"not used: {listed(named, 3, '; ')}."
            )
            return {}
        return faults

    def _which_pallet(self) -> Doubt:
        settings = self._settings
        advice = f"To stack them, {how_to_stack(settings)}."
        if not counted_in(self._sources.main) - {""}:
            advice += f" If the quantities are pallets already, {settings.advice('units_per_pallet', '1')}."
        question = "which pallet do the cartons go on, and how high?"
        if settings.pallet is not None:
            question = "how high may the cartons be stacked?"
        return Doubt(f"{question} Their sizes are all that the file has.", advice=advice)

    def report(self, items: Ints, needed: Flags, facts: Facts) -> Loads | None:
        """Tell how the `items` that are sized got their pallet sizes, and return their loads."""
        is_used = np.zeros(len(needed), dtype=bool)
        is_used[items] = needed[items]
        loads = self.loads.at(items)
        loads.ways[~needed[items] & (loads.ways == Way.USUAL)] = Way.NONE
        counts = np.bincount(self.loads.ways[is_used], minlength=len(Way))
        facts.pallet_sizes = {
            WAY_NAMES[way]: int(counts[way]) for way in Way if way and counts[way]
        }
        is_stacked = bool(counts[Way.TI_HI] or counts[Way.CARTONS])
        if is_stacked:
            self._sources.main.notes.append(self._note(counts))
        for done in self._done:
            rows = (done.stacks.ti > 0) & is_used[done.described.items]
            facts.settings_heeded |= {
                k for k, used in done.stacks.heeded.items() if (used & rows).any()
            }
            self._sources.main.premises += self._premises(done, rows) if rows.any() else []
        return loads if is_stacked or (loads.heights > 0).any() else None

    def _note(self, counts: Ints) -> str:
        settings, limits = self._settings, []
        if settings.pallet:
            limits.append(
                "on a pallet of {:.4g} by {:.4g} m".format(*pallet_named(settings.pallet))
            )
        if settings.stack_height:
            weight = f" and {settings.stack_weight:,g} kg" if settings.stack_weight else ""
            limits.append(f"up to {settings.stack_height:g} m{weight}")
        ways = {
            Way.GIVEN: "given for {}",
            Way.TI_HI: "Ti × Hi for {}",
            Way.CARTONS: f"worked out from the carton for {{}} ({', '.join(limits)})",
            Way.USUAL: f"the usual {settings.units_per_pallet or 0:g} for {{}}",
        }
        parts = [
            text.format(counted(int(counts[way]), "item"))
            for way, text in ways.items()
            if counts[way]
        ]
        return f"The pallet size is {'; '.join(parts)}."

    def _premises(self, done: _Stacked, rows: Flags) -> list[str]:
        sheet, found = done.described.sheet, []
        for caution, concerned in done.stacks.cautions.items():
            places = np.flatnonzero(concerned & rows)
            if len(places):
                named = [self._named(done.described, place) for place in places[:4]]
                more = f" and {len(places) - 4:,} more" if len(places) > 4 else ""
                found.append(f"{caution}: {', '.join(named)}{more}.")
        unsure = [
            c
            for c in sheet.having(*CASE_SIDES, "case_size")
            if sheet.meanings[c].basis is Basis.GUESSED
        ]
        if unsure and (done.stacks.by_carton & rows).any():
            titles = listed([sheet.title(column) for column in unsure])
            found.append(f"Taken as the size of a carton, though no header says so: {titles}.")
        is_weighed = (done.stacks.heeded["stack_weight"] & rows).any()
        for column in sheet.having("case_weight") if is_weighed else ():
            if sheet.meanings[column].basis is Basis.GUESSED:
                title = sheet.title(column)
                found.append(
                    f"Taken as the weight of a whole carton, and not of one unit: {title}."
                )
        return found

    def _named(self, table: ItemRows, place: int) -> str:
        line, name = table.sheet.table.line(table.rows[place]), self._names[table.items[place]]
        return f"{line} (item {whole_words(name)})" if name else line
