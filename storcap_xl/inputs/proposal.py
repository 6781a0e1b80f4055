"""The planner's own extensions, as steps of a plan."""

from collections.abc import Callable, Iterable

from storcap_xl.errors import InputError
from storcap_xl.inputs.setting_kinds import month_of
from storcap_xl.results.year_month import YearMonth
from storcap_xl.solver.decision import Extension
from storcap_xl.solver.decision.pricing import Pricing


def proposed_extensions(
    given: Iterable[tuple[str, str]],
    start: YearMonth,
    pricing: Pricing,
    name_of: Callable[[str], str],
) -> list[Extension]:
    """Refuses one that the plan or the hall has no room for. `name_of` names a setting for its user."""
    name, end, steps = name_of("extend"), len(pricing.timeline.months), []
    for text, positions in sorted(given):
        opens = month_of(text, name)
        month = opens.since(start) + 1
        if month < 1:
            raise InputError(
                f"{name} opens in {opens}, before the plan starts in {start}. Count those "
                f"positions in {name_of('existing')}"
            )
        if month > end:
            raise InputError(
                f"{name} opens in {opens}, after the plan ends in {start.plus(end - 1)}. To price "
                f"it, raise {name_of('years')} to {(month - 1) // 12 + 1} or more"
            )
        steps.append(Extension(month, int(positions), pricing.extending.build_time))
    added = sum(step.positions for step in steps)
    if steps and added > (room := pricing.space.most_lanes * pricing.storage.pallets_in_lane):
        raise InputError(
            f"{name} adds {added:,} positions, and the hall has room for {room:,.0f} more of "
            f"{pricing.storage.name}. Propose fewer, or raise {name_of('floor_area')}"
        )
    return steps
