"""Reading an export so that nothing hidden and unused shows in what comes of it."""

from dataclasses import replace

from storcap_xl.inputs.doubts import Unfit, placed
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.hidden import Hidden, as_used, with_sheets_used
from storcap_xl.inputs.interview import Interview, Outcome
from storcap_xl.inputs.mapping import OTHERS, Mapping
from storcap_xl.inputs.mapping.options import given_rows
from storcap_xl.inputs.questions import Offer, question
from storcap_xl.inputs.roles import DATA_USES, UNUSED
from storcap_xl.inputs.settings import Settings


def read_export(
    export: Export, saved: Mapping | None, settings: Settings, wanted: str | None
) -> Outcome:
    """`saved` is a whole mapping, if the planner gave one. `wanted` is "items", "history" or either."""
    given, is_whole = given_rows(saved, settings), saved is not None
    is_said = is_whole or any(row.name == OTHERS for row in given.about("sheet"))
    whole = with_sheets_used(export, given) if is_said else export
    first = Interview(whole, given, is_whole, settings, wanted)
    with_hidden = first.outcome()
    tables = list(first.locator.found)
    if not export.hidden_sheets and not any(table.grid.hidden_columns for table in tables):
        return with_hidden

    # The first reading tells what is used, and only a second one, without the rest, is shown.
    used = with_hidden.mapping
    sheets = [row.name for row in used.about("sheet") if row.means in DATA_USES]
    # StorCap chooses a hidden sheet only where it has the stock, and no visible one does.
    if not with_hidden.data or not set(sheets) <= set(export.hidden_sheets):
        chosen = [row for row in used.about("sheet") if row.name not in export.hidden_sheets]
        others = [row for row in used.rows if row.of != "sheet"]
        used = Mapping([*others, *chosen, *given.about("sheet")])
    shown = as_used(export, Mapping([*given.rows, *used.rows]))
    hidden = Hidden.of(export, shown, tables)
    if not str(hidden):
        return with_hidden
    second = Interview(shown, hidden.unnamed_in(given), is_whole, settings, wanted)
    outcome, note = second.outcome(), f"Not read: {hidden}."
    if not is_whole and _hidden_may_count(with_hidden, outcome, hidden):
        doubt = hidden.doubt(given, outcome.mapping, second.tables)
        if doubt:
            offers = [Offer(answer) for answer in doubt.answers]
            error = question(doubt, offers, outcome.mapping, settings, "")
            return Outcome(outcome.mapping, error=placed(error, export.name), is_about_hidden=True)
    if outcome.data and outcome.is_read:
        reading = replace(outcome.data.reading, notes=(*outcome.data.reading.notes, note))
        return replace(outcome, data=replace(outcome.data, reading=reading))
    if isinstance(outcome.error, Unfit) or str(outcome.error) != str(with_hidden.error):
        assert outcome.error
        outcome.error.args = (f"{outcome.error}\n{note} Unhide any that is needed.",)
    return outcome


def _hidden_may_count(with_hidden: Outcome, without: Outcome, hidden: Hidden) -> bool:
    if without.data:
        totals = with_hidden.data.reading.totals if with_hidden.data else None
        return totals != without.data.reading.totals or with_hidden.is_read < without.is_read
    # One such as an opening stock is asked about before the faults that its lack would cause.
    asked = [row for row in with_hidden.mapping.open_rows if row.of == "sheet"]
    return any(row.name in hidden.sheets and row.means != UNUSED for row in asked)
