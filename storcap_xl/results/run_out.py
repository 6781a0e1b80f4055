"""When space runs out, and how far that has moved."""

from storcap_xl.frozen import frozen
from storcap_xl.results.wording import counted
from storcap_xl.results.year_month import YearMonth


@frozen
class RunOut:
    """A plan sees only its own months, so it may know no more than a bound."""

    month: YearMonth | None  # None where space lasts to the `end`
    end: YearMonth
    is_past: bool = False  # space is short already, and `month` is just the plan's first

    @property
    def earliest(self) -> YearMonth | None:
        return None if self.is_past else self.month or self.end.plus(1)

    @property
    def in_short(self) -> str:
        if self.is_past:
            return "already"
        return self.month.short if self.month else f"after {self.end.short}"

    def months_since(self, before: "RunOut") -> int | None:
        """Negative for sooner. None where either is only a bound."""
        if not self.month or not before.month or self.is_past or before.is_past:
            return None
        return self.month.since(before.month)

    def move_since(self, before: "RunOut") -> str:
        """Empty where it has not moved, as far as the two plans can tell.

        >>> may, end = YearMonth(2030, 5), YearMonth(2030, 12)
        >>> RunOut(may, end).move_since(RunOut(may.plus(-1), end))
        '1 month later'
        >>> RunOut(may, end).move_since(RunOut(None, end))
        'at least 8 months sooner'
        """
        bound = "at least " if self.months_since(before) is None else ""
        for first, second, way in ((self, before, "sooner"), (before, self, "later")):
            if first.month and second.earliest and first.month < second.earliest:
                return f"{bound}{counted(second.earliest.since(first.month), 'month')} {way}"
        return ""
