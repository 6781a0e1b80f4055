"""One sizing study: from inputs to every result, and to the sections that say them."""

from collections.abc import Sequence
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeVar

from storcap_xl.errors import InputError, StorcapError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.dataset import Dataset, ItemList
from storcap_xl.inputs.loading import FileOrFrame, load, one_or_more
from storcap_xl.inputs.own_sheets.chosen_reading import ChosenReading
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.signed_plan import read_plan
from storcap_xl.study.notebook import page
from storcap_xl.study.notebook.titles import charts_of, tables_of, the_one_with
from storcap_xl.study.sections import contents
from storcap_xl.study.sections.base import Section
from storcap_xl.study.sections.gathered import Notes, Premises
from storcap_xl.study.signed.asking import Answers, by_option, check_demand_is_to_come
from storcap_xl.study.signed.happening import Ask, brought_up_to_date
from storcap_xl.study.signed.holding import ReadAgain, held_against
from storcap_xl.study.warehouse import Warehouse

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

_Study = TypeVar("_Study", bound="Study")


class Study(Warehouse):
    """A warehouse's plan, with the sections that every output draws."""

    @cached_property
    def sections(self) -> list[Section]:
        if not self.since_signed:  # which asks in its own way
            check_demand_is_to_come(self.parts.values())
        return contents.sections_for(self)

    def held_against(self, report: "str | PathLike[str]", read_again: ReadAgain, ask: Ask) -> Self:
        """A study that opens with the comparison. It may be this one, so draw nothing before."""
        plan = read_plan(Path(report))
        plan, settings = brought_up_to_date(plan, self.division, self.settings, ask)
        study = self if settings == self.settings else type(self)(self.data, settings)
        study.since_signed = held_against(plan, study.division, settings, read_again)
        return study

    def answer(self) -> list[str]:
        """The headline, then any sentences that must be read with it."""
        return list(self.sections[0].sentences())

    @property
    def premises(self) -> list[str]:
        """The defaults and choices that the answer rests on."""
        return contents.said_by(Premises, self.sections)

    @property
    def notes(self) -> list[str]:
        """What hardly moves the answer."""
        return contents.said_by(Notes, self.sections)

    @cached_property
    def warnings(self) -> list[str]:
        """The reader's, and what was given and had no effect."""
        return contents.warnings_of(self, self.sections)

    def as_dict(self) -> dict[str, Any]:
        return contents.as_json(self, self.sections)

    # For a notebook. These import late, since a cell function needs neither pandas nor matplotlib.

    def tables(self) -> dict[str, "DataFrame"]:
        """Every table, by its title."""
        from storcap_xl.study.notebook.frames import frame_of

        return {title: frame_of(table) for title, table in tables_of(self.sections).items()}

    def table(self, words: str) -> "DataFrame":
        """The table with these words in its title."""
        from storcap_xl.study.notebook.frames import frame_of

        return frame_of(the_one_with(words, tables_of(self.sections)))

    def charts(self) -> dict[str, "Figure"]:
        """Every chart, by its title. It needs matplotlib."""
        from storcap_xl.study.notebook.figures import figure_of

        return {title: figure_of(chart) for title, chart in charts_of(self.sections).items()}

    def chart(self, words: str) -> "Figure":
        """The chart with these words in its title. It needs matplotlib."""
        from storcap_xl.study.notebook.figures import figure_of

        return figure_of(the_one_with(words, charts_of(self.sections)))

    def __repr__(self) -> str:
        try:
            said = self.answer()[0]
        except StorcapError as refusal:
            said = f"No answer: {refusal}"
        return f"<{type(self).__name__}: {harmless(said)}>"

    def _repr_html_(self) -> str:
        try:
            return page.first_page(self.sections, self.warnings)
        except StorcapError as refusal:
            return page.page_saying(f"No answer: {refusal}")


class ItemStudy(Study):
    """A study of an item list, or of a forecast by month."""


class HistoryStudy(Study):
    """A study of a stock history."""


class _HasZones(type):
    def __instancecheck__(cls, study: object) -> bool:
        return isinstance(study, Study) and study.has_zones


class ZonedStudy(Study, metaclass=_HasZones):
    """Any study whose zones have names is one, be it an `ItemStudy` or a `HistoryStudy`."""


def study_of(data: Dataset, settings: Settings) -> Study:
    return (ItemStudy if isinstance(data, ItemList) else HistoryStudy)(data, settings)


def study_items(path: FileOrFrame, **options: Any) -> ItemStudy:
    """Size the item list in a file, as `storcap size` does.

    `options` are fields of `Settings`, the paths `items`, `zones`, `systems` and `scenarios`, and
    `mapping`, which is a `Mapping` or the path of a saved one. A DataFrame will do for any path.
    `signed` is the path of an earlier report, whose plan the study is held against. `happened` then
    answers for the changes that the plan counted on, as in `["idle=yes"]`.
    """
    return _from_files(ItemStudy, "items", [path], **options)


def study_history(
    path: "FileOrFrame | Sequence[FileOrFrame]",
    opening: "FileOrFrame | None" = None,
    **options: Any,
) -> HistoryStudy:
    """Size the history in a file, several files or a folder, as `storcap history` does.

    `options` are fields of `Settings`, the paths `closing`, `items`, `zones`, `systems` and `scenarios`, and
    `mapping`, which is a `Mapping` or the path of a saved one. A DataFrame will do for any path.
    `signed` is the path of an earlier report, whose plan the study is held against. `happened` then
    answers for the changes that the plan counted on, as in `["idle=yes"]`.
    """
    return _from_files(HistoryStudy, "history", one_or_more(path), opening=opening, **options)


def _from_files(
    study_class: type[_Study],
    kind: str,
    paths: Sequence[FileOrFrame],
    /,
    signed: "str | PathLike[str] | None" = None,
    happened: Answers | None = None,
    **options: Any,
) -> _Study:
    if happened and signed is None:
        raise InputError(
            "--happened is about a signed plan. Add --signed REPORT.xlsx, or leave it out"
        )
    study = study_class(*load(kind, paths, options))
    if signed is None:
        check_demand_is_to_come(study.parts.values())
        return study
    ask = partial(by_option, happened or ())
    return study.held_against(signed, lambda changes: load(kind, paths, options | changes)[0], ask)


def study_reading(reading: ChosenReading, settings: Settings) -> Study:
    settings.check_complete()  # a fault in the settings is not the data sheet's
    return study_of(reading.outcome.dataset(), settings)
