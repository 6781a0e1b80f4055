"""Clear out the items that have stood for a long time with no issue."""

from typing import TYPE_CHECKING

import numpy as np

from storcap_xl.solver.levers import DUST, Change, Dial, Lever, Unfit

if TYPE_CHECKING:
    from storcap_xl.solver.levers.past_stock import Past, PastHoldings

_USUAL_DAYS = 180
_FEWEST_DAYS = 28  # unless the planner asks for fewer: much that stands so briefly is not idle


def _since(past: "Past", days: float | None) -> tuple[int, str]:
    """The period after which an idle item has had no issue, and how long ago that is."""
    if past.ages is None:
        raise Unfit("needs a history with dates")
    if days is None:
        days = min(_USUAL_DAYS, past.ages[0] / 3)
        if days < _FEWEST_DAYS:
            raise Unfit(f"needs a history of {3 * _FEWEST_DAYS} days or more")
    elif days > past.ages[0]:
        raise Unfit(f"needs a history of over {days:g} days")
    since = int(np.abs(past.ages[:-1] - days).argmin())
    return since, f"{past.ages[since]:,.0f} days"


def _clear_out(holdings: "PastHoldings", days: float | None) -> Change:
    past = holdings.past
    since, time = _since(past, days)
    stood = past.history.stock[since:].min(axis=0) > 0
    idle = holdings.in_the_rack & stood & (past.issues(since + 1) <= DUST)
    action = f"Clearing out {{items}} with no issue in the last {time}"
    # Only what stands there is cleared, since an item that is out of season may fill up again.
    after = holdings.without(idle, past.history.stock[-1])
    return Change(after, idle, action, ("Last stock", past.levels[-1]))


IDLE = Lever(
    name="idle",
    title="Idle stock",
    help=f"Clear out the items with no issue in {_USUAL_DAYS} days, or in a third of a shorter history.",
    change=_clear_out,
    leaves_out="what that stock is worth, and that some of it may be waiting for its season",
    dial=Dial("a number of days", 1, 36_500),
    only_for="history",
)
