"""A row or an item that cannot be sized."""

from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import whole_words


@frozen
class Skipped:
    place: str
    item: str
    reason: str

    def __str__(self) -> str:
        item = f"item {whole_words(self.item)}" if self.item else ""
        where = f"{self.place} ({item})" if self.place and item else self.place or item
        return f"{where}: {self.reason}"
