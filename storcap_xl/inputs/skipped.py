"""What cannot be sized: it stops the run, or is listed."""

from dataclasses import dataclass

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, shortened
from storcap_xl.inputs.settings import Settings


@dataclass(frozen=True)
class Skipped:
    place: str
    item: str
    reason: str

    def __str__(self) -> str:
        item = f"item {shortened(self.item)}" if self.item else ""
        where = f"{self.place} ({item})" if self.place and item else self.place or item
        return f"{where}: {self.reason}"


def settle(skipped: list[Skipped], what: str, settings: Settings) -> list[str]:
    """Stop at rows that cannot be sized, or return the warning that lists them."""
    if not skipped:
        return []
    count = f"{len(skipped):,} {what}{'s' if len(skipped) > 1 else ''}"
    faults = listed([str(fault) for fault in skipped], 25, "; ")
    if not settings.skip_incomplete:
        raise InputError(
            f"{count} cannot be sized: {faults}. Mend {'them' if len(skipped) > 1 else 'it'}, "
            f"or {settings.advice('skip_incomplete')} to go on without"
        )
    return [f"Left out {count}, so the capacity may be too low: {faults}."]
