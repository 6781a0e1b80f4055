"""Reading an export as it is given, and again for each scenario that shapes the stock otherwise."""

from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import quoted
from storcap_xl.inputs.doubts import placed
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.interview import Outcome
from storcap_xl.inputs.mapping import Mapping
from storcap_xl.inputs.named_settings import changes_the_data
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.visible_reading import read_export


def read_with_scenarios(
    export: Export, saved: Mapping | None, settings: Settings, kind: str | None
) -> Outcome:
    """The export keeps its grids, so no file is opened again."""
    outcome = read_export(export, saved, settings, kind)
    if outcome.data is None or outcome.error or not settings.scenario_table:
        return outcome
    found = {}
    for name, changes in settings.scenario_table:
        if any(changes_the_data(key) for key, _ in changes):
            try:
                found[name] = read_export(export, saved, settings.in_scenario(name), kind).dataset(
                    to_size=False
                )
            except InputError as refusal:
                return Outcome(outcome.mapping, error=placed(refusal, f"scenario {quoted(name)}"))
    return replace(outcome, data=replace(outcome.data, in_scenario=found))
