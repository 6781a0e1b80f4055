"""What was built, held against what must be true of any warehouse. They run under any mapping."""

from collections.abc import Callable, Iterable

from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.checks import (
    agreement,
    both_ways,
    counts,
    dates,
    forecast_rows,
    gaps,
    hidden_rows,
    in_pallets,
    incomplete,
    leaps,
    lots,
    movement_types,
    negative,
    not_items,
    odd_dates,
    placeholders,
    recurring_items,
    repeated_levels,
    repeated_rows,
    rhythm,
    seams,
    several_sites,
    unexplained,
)
from storcap_xl.inputs.checks.finding import Finding

# The first doubt is the one that is asked, so a cause comes before what follows from it.
_CHECKS: tuple[Callable[[Built], Iterable[Finding]], ...] = (
    gaps.one_count,
    hidden_rows.check,
    several_sites.check,
    repeated_rows.check,
    incomplete.check,
    recurring_items.spellings,
    dates.check,
    recurring_items.check,
    forecast_rows.check,
    repeated_levels.check,
    seams.check,
    gaps.check,
    agreement.check,
    movement_types.check,
    unexplained.numbers,
    unexplained.flags,
    odd_dates.check,
    rhythm.changes,
    both_ways.check,
    counts.check,
    negative.check,
    rhythm.holes,
    lots.check,
    in_pallets.check,
    not_items.check,
    placeholders.check,
    leaps.check,
)


def findings(built: Built) -> list[Finding]:
    return [finding for check in _CHECKS for finding in check(built)]
