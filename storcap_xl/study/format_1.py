"""The parts of a study that workbooks of format 1 ask for, with a formula for each."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from storcap_xl.errors import InputError
from storcap_xl.results.table import ResultTable, class_table, curve_table
from storcap_xl.study import Study, live
from storcap_xl.study.history import HistoryZone
from storcap_xl.study.sections import record
from storcap_xl.study.sections.comparisons import Paper, Policies

_STOCK_POINTS = 200
_YEAR_COLUMNS = 7


def _notes(study: Study) -> live.Rows:
    notes = [*live.story(study), Policies(study).against_the_rule()]
    for name, zone in study.zones.items():
        notes += [f"{name}: {text}" if name else text for text in Paper(zone).sentences()]
    if study.racks and study.racks.zone:
        notes.append(f"The rack's tables are those of the zone {study.racks.zone} alone.")
    if study.backtest and study.backtest.zone:
        notes.append(f"The backtest is that of the zone {study.backtest.zone} alone.")
    return live.wrapped(notes)


def _building_table(part: str, study: Study) -> ResultTable | None:
    return study.building.tables().get(part) if study.building else None


def _curve(study: Study) -> ResultTable:
    """Several zones have only their answer in common."""
    return curve_table(study.zone.curve if len(study.parts) == 1 else [study.plans["RAN"]])


def _stock(study: Study) -> ResultTable | None:
    return record.stock_table(study, _STOCK_POINTS) if study.kind == "history" else None


def _backtest(study: Study) -> ResultTable | None:
    name = study.backtest.zone if study.backtest else ""
    zone = study.parts.get(name)
    table = record.backtest_table(zone) if isinstance(zone, HistoryZone) else None
    return replace(table, title=f"{name}: {table.title}") if table and name else table


TEXTS: dict[str, Callable[[Study], live.Rows]] = {
    "answer": live.headline,
    "notes": _notes,
    "warnings": live.warnings,
}
TABLES: dict[str, Callable[[Study], ResultTable | None]] = {
    **{
        part: partial(_building_table, part)
        for part in ("steps", "years", "tradeoff", "rack", "cranes")
    },
    "policies": lambda study: Policies(study).tables()[0],
    "classes": lambda study: class_table(study.plans["CN"]),
    "curve": _curve,
    "stock": _stock,
    "backtest": _backtest,
}


def part_of(study: Study, part: str, rows: int | None = None) -> live.Rows:
    if part in TEXTS:
        grid = TEXTS[part](study)
    elif part in TABLES:
        table = TABLES[part](study)
        grid = table.grid() if table else [[""]]
    else:
        raise InputError(f"part is '{part}', but must be one of: {', '.join([*TEXTS, *TABLES])}")
    if rows is None:
        return grid
    if part in ("curve", "stock"):  # empty text would break a chart's axis
        grid += [grid[-1]] * (rows - len(grid))
    # The last columns of the years come and go with the existing building.
    return live.fitted(grid, rows, _YEAR_COLUMNS if part == "years" else len(grid[0]))
