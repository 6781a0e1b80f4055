"""Settings that were given and have no effect. Each one's declaration says when, and why."""

from collections.abc import Iterator, Mapping

from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.dataset import Dataset, StockHistory
from storcap_xl.inputs.setting_kinds import Situation
from storcap_xl.inputs.settings import SETTINGS, Settings


def situation_of(kind: str, data: Dataset, settings: Settings) -> Situation:
    systems = settings.system_table
    return Situation(
        kind=kind,
        in_workbook=settings.in_workbook,
        has_growth=settings.growth is not None,
        has_systems=bool(systems),
        has_crane_system=any(system.has_crane and 1 in system.depths for system in systems),
        has_cover_column=any(column.role == "cover" for column in data.reading.columns),
        looks_ahead=False,
        has_existing=settings.existing is not None,
        has_capital=bool(settings.build_cost or settings.project_cost),
        has_demand_change=bool(settings.demand_change),
        has_rack=settings.rack is not None,
        settings_heeded=data.settings_heeded,
    )


def read_in_vain(settings: Settings, data: Dataset) -> Iterator[str]:
    """For a file that is read, and not sized."""
    if not settings.in_workbook:  # which has the settings of a whole study
        kind = "history" if isinstance(data, StockHistory) else "items"
        yield from settings_in_vain(settings, {"": situation_of(kind, data, settings)})


def settings_in_vain(settings: Settings, situations: Mapping[str, Situation]) -> Iterator[str]:
    """One for each reason. What is given for all zones is in vain only if it is in all."""
    unused: dict[tuple[str, str], list[str]] = {}  # by zone and reason
    for key, setting in SETTINGS.items():
        reasons = {name: setting.why_unused(situation) for name, situation in situations.items()}
        with_own = [name for name in situations if key in settings.of_zone(name)]
        for name in with_own:
            if reasons[name]:
                unused.setdefault((name, reasons[name]), []).append(
                    f"the setting '{setting.label}'"
                )
        of_the_rest = [reason for name, reason in reasons.items() if name not in with_own]
        if settings.is_given(key) and all(of_the_rest):
            reason = of_the_rest[0] if of_the_rest else "every zone has its own"
            unused.setdefault(("", reason), []).append(settings.name_of(key))
    for (zone, reason), names in unused.items():
        where = f"In the zone {zone}, no" if zone else "No"
        yield f"{where} use was made of {listed(names, len(names))}: {reason}."
