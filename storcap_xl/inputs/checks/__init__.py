"""What was built, held against what must be true of any warehouse. They run under any mapping."""

from collections.abc import Callable, Iterable

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks import (
    agreement,
    both_ways,
    counts,
    forecast_rows,
    gaps,
    incomplete,
    lots,
    movement_types,
    negative,
    open_stays,
    overlap,
    plausible_size,
    recurring_items,
    repeated_levels,
    repeated_rows,
    several_sites,
    spellings,
)
from storcap_xl.inputs.checks.finding import Finding

# The first doubt is the one that is asked, so a cause comes before what follows from it.
_CHECKS: tuple[Callable[[Built], Iterable[Finding]], ...] = (
    several_sites.check,
    overlap.check,
    repeated_rows.check,
    incomplete.check,
    recurring_items.check,
    forecast_rows.check,
    repeated_levels.check,
    gaps.check,
    agreement.check,
    both_ways.check,
    movement_types.check,
    counts.check,
    negative.check,
    open_stays.check,
    spellings.check,
    lots.check,
    plausible_size.check,
)


def findings(built: Built) -> list[Finding]:
    return [finding for check in _CHECKS for finding in check(built)]
