"""`python -m tests.benchmarks [NAME…]` prints the table in udf_docs/developers/performance.md."""

import compileall
import sys

from tests.benchmarks import (
    building,
    cartons,
    decisions,
    edits,
    history_edit,
    levers,
    outlook,
    processes,
    seasons,
    solves,
    waits,
)
from tests.conftest import ROOT

BENCHMARKS = (
    solves.classes_on_the_papers_items,
    solves.cell_function_on_tuples,
    solves.whole_pallets,
    seasons.common_swing,
    seasons.twelve_months,
    seasons.every_policy_by_month,
    outlook.look_ahead_with_seasons,
    building.six_systems,
    building.twenty_zones,
    decisions.a_decision,
    decisions.ten_scenarios,
    cartons.five_thousand_cartons,
    processes.a_million_movements,
    processes.imports,
    processes.ten_times_the_data,
    waits.a_rack_for_eight_items,
    waits.the_longest_history,
    waits.a_rack_for_the_longest_history,
    waits.a_new_quick_workbook,
    waits.a_new_workbook_from_an_export,
    edits.an_edit_in_calc,
    history_edit.a_cost_edit_with_a_long_history,
    levers.levers_in_a_study,
    levers.levers_in_an_edit,
)

# As pip does on installing. Otherwise only the other side may start from compiled code.
compileall.compile_dir(ROOT / "storcap_xl", quiet=1)
print("| Work | Beside | Measured | Target | Ours and theirs |\n|---|---|---|---|---|")
all_met = True
for benchmark in BENCHMARKS:
    if not sys.argv[1:] or any(word in benchmark.__name__ for word in sys.argv[1:]):
        for row in benchmark():
            print(row, flush=True)
            all_met &= row.met
sys.exit(not all_met)
