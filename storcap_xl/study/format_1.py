"""The parts of a study that workbooks of format 1 ask for, with a formula for each."""

from collections.abc import Callable
from functools import partial

from storcap_xl.errors import InputError
from storcap_xl.results.table import ResultTable
from storcap_xl.study import live
from storcap_xl.study.base import Study
from storcap_xl.study.history import HistoryStudy

_STOCK_POINTS = 200
_YEAR_COLUMNS = 7


def _notes(study: Study) -> live.Rows:
    notes = [*live.story(study), study.rule_comparison(), study.paper_comparison()]
    if study.racks and study.racks.zone:
        notes.append(f"The rack's tables are those of the zone {study.racks.zone} alone.")
    if isinstance(study, HistoryStudy) and study.backtest and study.backtest.zone:
        notes.append(f"The backtest is that of the zone {study.backtest.zone} alone.")
    return live.wrapped(notes)


def _building_table(part: str, study: Study) -> ResultTable | None:
    return study.building.tables().get(part) if study.building else None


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
    "policies": Study.policy_table,
    "classes": Study.class_table,
    "curve": Study.curve_table,
    "stock": lambda study: (
        study.stock_table(_STOCK_POINTS) if isinstance(study, HistoryStudy) else None
    ),
    "backtest": lambda study: study.backtest_table() if isinstance(study, HistoryStudy) else None,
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
