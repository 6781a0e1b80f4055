"""The premises and the notes of all sections. What holds for every zone is said once."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from storcap_xl.inputs.cells import listed
from storcap_xl.results.wording import by_text
from storcap_xl.study.sections import premises, reading
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.warehouse import Warehouse


class _Gathered(Section):
    def __init__(self, study: Warehouse, sections: Sequence[Section]) -> None:
        super().__init__(study)
        self._sections = sections

    def _once(self, said: Iterable[tuple[str, str]]) -> Iterator[str]:
        """`said` has a zone's name, which is empty for the whole warehouse, and a text."""
        for text, zones in by_text(said).items():
            is_of_all = "" in zones or len(zones) == len(self.study.parts)
            yield text if is_of_all else f"{listed(zones)}: {text}"


class Premises(_Gathered):
    title, depth = "What it rests on", Depth.FIRST_PAGE

    def sentences(self) -> list[str]:
        of_sections = [(one.zone, text) for one in self._sections for text in one.premises()]
        return list(self._once([*premises.of_the_settings(self.study), *of_sections]))

    def json(self) -> dict[str, Any]:
        return {"premises": self.sentences()}


class Notes(_Gathered):
    title, sheet = "Notes", reading.SHEET

    @cached_property
    def _notes(self) -> list[str]:
        return list(self._once((one.zone, text) for one in self._sections for text in one.notes()))

    def applies(self) -> bool:
        return bool(self._notes)

    def sentences(self) -> list[str]:
        return self._notes

    def json(self) -> dict[str, Any]:
        return {"notes": self._notes}
