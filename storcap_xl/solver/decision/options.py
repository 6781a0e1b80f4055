"""The best month and size for one extension, and for two. The ledger prices what is proposed."""

import numpy as np

from storcap_xl.solver.arrays import Floats
from storcap_xl.solver.decision import Course, Decision, Extension
from storcap_xl.solver.decision.ledger import Ledger

_SIZES = 300  # tried at once; a second round tries those between
_HARDLY_EVER = 1e-6
_NOISE = 1e-9


def decide(ledger: Ledger) -> Decision:
    options = _options(ledger, keep_limit=ledger.brief.prices.has_limit)
    unlimited = _options(ledger, keep_limit=False) if ledger.brief.prices.has_limit else options
    years = int(ledger.brief.allowances.years)
    return Decision(ledger.existing, years, options, unlimited[-1].present_cost)


def _options(ledger: Ledger, keep_limit: bool) -> list[Course]:
    """Leasing, then each extension that the limit needs or that costs less than the option before."""
    least = _least_lanes(ledger) * keep_limit
    options = [ledger.course([])]
    for count in (1, 2) if ledger.extending.project_cost else (1,):
        if extensions := _best_extensions(ledger, least, count):
            course = ledger.course(extensions)
            is_needed = count == 1 and least.any()
            if is_needed or course.present_cost < options[-1].present_cost * (1 - _NOISE):
                options.append(course)
    return options


def _least_lanes(ledger: Ledger) -> Floats:
    """What the limit asks of each month, as far as the build time and the hall allow."""
    can_be_open = ledger.timeline.months > ledger.extending.build_time
    return np.minimum(ledger.lanes_needed, ledger.most_lanes) * can_be_open


def _best_extensions(ledger: Ledger, least: Floats, count: int) -> list[Extension]:
    """Empty if there is no time or no room for that many."""
    highest = ledger.timeline.level(_HARDLY_EVER) / ledger.brief.allowances.occupancy
    useful = ((highest - ledger.existing) / ledger.pallets_in_a_lane).max()
    most = min(max(np.ceil(useful), ledger.lanes_needed.max()), ledger.most_lanes)
    if most < count:
        return []
    # A cost jumps only at a size that some month needs, so those are always tried.
    sizes = _whole_sizes([np.linspace(1, most, _SIZES), ledger.lanes_needed], most)
    found = _best_among(ledger, least, count, sizes)
    step = most / _SIZES
    if found and step > 1:
        around = [np.linspace(lanes - 2 * step, lanes + 2 * step, _SIZES) for _, lanes in found]
        sizes = _whole_sizes([*around, np.array([lanes for _, lanes in found]), least], most)
        found = _best_among(ledger, least, count, sizes)
    totals = [0, *(lanes * ledger.storage.pallets_in_lane for _, lanes in found)]
    return [
        Extension(month, totals[n + 1] - totals[n], ledger.extending.build_time)
        for n, (month, _) in enumerate(found)
    ]


def _whole_sizes(sizes: list[Floats], most: float) -> Floats:
    whole = np.unique(np.rint(np.concatenate(sizes)))
    return np.append(0, whole[(whole > 0) & (whole <= most)])


def _best_among(ledger: Ledger, least: Floats, count: int, sizes: Floats) -> list[tuple[int, int]]:
    """Each extension's month, and the lanes added by then. `sizes` rise from 0.

    It is dynamic programming over the extensions. Each table has a row a month and a column a size.
    """
    costs = ledger.present_costs(sizes[None, :])
    spent_by = costs.cumsum(axis=0)
    spent_before = spent_by - costs
    # Lanes are only ever added, so a size must do for every month up to the next extension.
    is_too_small = sizes < np.maximum.accumulate(least)[:, None]
    is_too_soon = ledger.timeline.months <= ledger.extending.build_time

    # The least cost up to the end of each month, with that size standing and no extension so far.
    standing = np.where(is_too_small | (sizes > 0), np.inf, spent_by)
    rounds: list[tuple[Floats, Floats]] = []
    for _ in range(count):
        at_the_start = np.where(sizes == 0, 0 if not rounds else np.inf, np.inf)
        month_before = np.vstack([at_the_start, standing[:-1]])
        from_a_smaller = np.minimum.accumulate(month_before, axis=1)[:, :-1]
        opening = np.hstack([np.full((len(least), 1), np.inf), from_a_smaller])
        opening += ledger.project_costs[:, None] - spent_before
        opening[is_too_soon] = np.inf
        standing = np.where(is_too_small, np.inf, np.minimum.accumulate(opening) + spent_by)
        rounds.append((opening, month_before))

    size, end, found = int(standing[-1].argmin()), len(least), []
    if np.isinf(standing[-1, size]):
        return []
    for opening, month_before in reversed(rounds):
        month = int(opening[:end, size].argmin())
        found.append((month + 1, int(sizes[size])))
        size, end = int(month_before[month, :size].argmin()), month
    return found[::-1]
