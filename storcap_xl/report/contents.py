"""Which sections go on which sheet. Each sheet prints on one page, and one zone's on ten at most."""

from collections.abc import Iterable

from storcap_xl.inputs.cells import whole_words
from storcap_xl.study import Study
from storcap_xl.study.sections import before_you_build, reading, what_fills_it
from storcap_xl.study.sections.base import Depth, Section
from storcap_xl.study.sections.extend_or_lease import ExtendOrLease
from storcap_xl.study.sections.record import LOOKING_BACK, WITH_A_BACKTEST

SUMMARY, APPENDIX = "Summary", "Appendix"
MOST_PAGES = 10
_MOST_WARNINGS, _LONGEST_WARNING = 12, 520
# While there are too many pages, the first sheet of each pair joins the second.
_JOINS = (
    ("Warnings", reading.SHEET),
    ("Left out", reading.SHEET),
    ("Payments", "What if"),
    (LOOKING_BACK, "Months"),
    (WITH_A_BACKTEST, "Months"),
    ("Policy and rack", "Systems"),
    (what_fills_it.SHEET, before_you_build.SHEET),
    ("Allowances", reading.SHEET),
    *((sheet, "What if") for sheet in (LOOKING_BACK, WITH_A_BACKTEST, "Months")),
    (ExtendOrLease.title, SUMMARY),
)


class _AllWarnings(Section):
    study: Study
    title, sheet, depth = "Warnings", "Warnings", Depth.DETAIL

    def sentences(self) -> Iterable[str]:
        return [f"• {warning}" for warning in self.study.warnings]


class Contents:
    def __init__(self, study: Study) -> None:
        self._study = study
        sections = list(study.sections)
        if self._shortened_warnings() != study.warnings:
            sections.insert(0, _AllWarnings(study))
        # A comparison with a signed plan takes the room of the options on the first page.
        # By zone too, so that two zones never share a sheet, whatever its name.
        self._sheets: dict[tuple[str, str], list[Section]] = {}
        for section in sections:
            makes_way = study.since_signed and isinstance(section, ExtendOrLease)
            sheet = ExtendOrLease.title if makes_way else section.sheet
            self._sheets.setdefault((section.zone, sheet), []).append(section)
        self.pictured = [section for section in sections if section.picture]
        if len(study.zones) == 1:
            self._join_sheets()
        self.first_page = self._sheets.pop(("", SUMMARY))

    def _join_sheets(self) -> None:
        for joining, joined in _JOINS:
            pages = 1 + len(self._sheets) + len(self.pictured)  # with Try it
            if pages > MOST_PAGES and {("", joining), ("", joined)} <= self._sheets.keys():
                self._sheets["", joined] += self._sheets.pop(("", joining))

    @property
    def sheets(self) -> list[tuple[str, list[Section]]]:
        return [(name, sections) for (_, name), sections in self._sheets.items()]

    def _shortened_warnings(self) -> list[str]:
        return [
            whole_words(text, _LONGEST_WARNING) for text in self._study.warnings[:_MOST_WARNINGS]
        ]

    @property
    def first_warnings(self) -> list[str]:
        """For the first page, with where to find any others."""
        shown, count = self._shortened_warnings(), len(self._study.warnings)
        for name, sections in self.sheets:
            if any(isinstance(section, _AllWarnings) for section in sections):
                shown.append(f"The sheet {name} has all {count} in full.")
        return shown
