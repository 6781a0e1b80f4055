"""Answer or ask. A doubt is settled by proof, or by making no difference, or else by the planner."""

from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs import confirming
from storcap_xl.inputs.checks.finding import Verdict
from storcap_xl.inputs.dataset import Dataset, StockHistory
from storcap_xl.inputs.doubts import Answer, By, Doubt, OtherCommand, Unclear, placed
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.known_stock import KNOWN_STOCK
from storcap_xl.inputs.mapping import Basis, Mapping, MappingRow
from storcap_xl.inputs.questions import (
    HOW_TO_EDIT,
    HOW_TO_INSERT,
    HOW_TO_KEEP,
    Offer,
    Unconfirmed,
    question,
)
from storcap_xl.inputs.roles import DATA
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.trying import End, Path, Trial, Trials, by_rank
from storcap_xl.inputs.words import value_key


@frozen
class Outcome:
    """The mapping, what it gives if it can be built, and why the run stops if it does."""

    mapping: Mapping
    data: Dataset | None = None
    error: InputError | None = None
    is_about_hidden: bool = False  # the error asks whether hidden sheets or columns count

    @property
    def is_read(self) -> bool:
        """Whether nothing is left to ask, unless it is whether the last stock is right."""
        return self.error is None or isinstance(self.error, Unconfirmed)

    def dataset(self, to_size: bool = True) -> Dataset:
        """To be looked at, a history need not be confirmed."""
        if self.error and (to_size or not self.is_read):
            raise self.error
        assert self.data is not None
        return self.data


class Interview:
    """`is_whole` says that `given` is a whole mapping, under which nothing is guessed."""

    def __init__(
        self, export: Export, given: Mapping, is_whole: bool, settings: Settings, wanted: str | None
    ) -> None:
        self._export, self._settings, self._is_whole = export, settings, is_whole
        self.locator = Locator(export, given, is_whole)
        self.tables: list[Table] = []  # those that the outcome rests on
        self._trials = Trials(self.locator, is_whole, settings, wanted)
        self._path = Path(given)
        self._notes: list[str] = []  # on the guesses that stand

    def outcome(self) -> Outcome:
        for row in self._path.given.open_rows:
            fault = f"the mapping's question on {row.subject} is still open: {row.question}"
            return Outcome(self._path.given, error=placed(InputError(fault), self._export.name))
        while True:
            trial = self._trials.trial(self._path)
            self.tables = trial.drafted.tables
            mismatch = confirming.mismatch(trial, self._trials.known_stock(self._path))
            doubts = [doubt for doubt in (trial.doubt, mismatch) if doubt]
            if not doubts:
                return self._finish(trial)
            tried = []
            for doubt in doubts:
                is_new = doubt.question not in self._path.answered
                answer, ends = self._settle(doubt) if is_new else (None, [])
                tried.append(ends)
                if answer:
                    self._path = self._trials.after(self._path, doubt, answer)
                    break
            else:
                # The first doubt is asked, unless only the other can lead to the known stock.
                has_known = [any(end.is_known for end in ends) for ends in tried]
                place = has_known.index(True) if any(has_known) else 0
                return self._ask(trial, doubts[place], tried[place])

    def _settle(self, doubt: Doubt) -> tuple[Answer | None, list[End]]:
        """The answer that needs no asking, if there is one, and what the answers lead to."""
        ends = []
        for end in self._trials.ends(self._path, doubt):
            ends.append(end)
            if doubt.settled_by is By.DEFAULT and ends[0].is_good:
                return doubt.answers[0], ends
        possible = by_rank(doubt.answers, ends)
        is_hopeless = len(ends) > 1 and ends[0].fault and len({end.fault for end in ends}) == 1
        if is_hopeless and not isinstance(doubt, confirming.Mismatch):
            return doubt.answers[0], ends  # a fault that no answer can mend comes first
        if doubt.settled_by is By.PLANNER:
            return None, ends
        if not possible:
            wrong_command = (isinstance(end.error, OtherCommand) for end in ends)
            place = next((place for place, is_so in enumerate(wrong_command) if is_so), 0)
            return doubt.answers[place] if doubt.settled_by >= By.WEIGHT else None, ends
        answer, best = possible[0]
        if doubt.settled_by is By.DEFAULT and best.rank >= ends[0].rank:
            return doubt.answers[0], ends
        if best.is_proved:
            rivals, why = [end for _, end in possible if end.is_proved], "the figures prove it"
        else:
            rivals = _rivals(best, ends)
            why = "no other answer that the file allows would change the stock much"
        may_stand = best.is_proved or (
            doubt.settled_by >= By.WEIGHT and len(ends) == len(doubt.answers)
        )
        if not may_stand or not all(map(best.has_same_stock, rivals)):
            return None, ends
        if confirming.may_be_luck(doubt, answer):
            return None, ends
        asked = doubt.question.partition(" The headers are")[0]
        self._notes.append(
            f"{asked[0].upper()}{asked[1:]} {answer.claim}. That is a guess, but {why}."
        )
        return answer, ends

    def _ask(self, trial: Trial, doubt: Doubt, ends: list[End]) -> Outcome:
        possible = by_rank(doubt.answers, ends)
        mapping = self._closed(possible[0][1].mapping if possible else trial.drafted.mapping)
        error: InputError
        if isinstance(doubt, confirming.Mismatch):
            mapping = self._closed(trial.drafted.mapping)
            doubt, offers = confirming.nearest(trial, doubt, possible)
            last_line = self._last_line(doubt) if self._settings.in_workbook and offers else ""
            error = question(doubt, offers, mapping, self._settings, last_line)
        elif doubt.answers or doubt.about or isinstance(trial.error, Unclear):
            mapping = _opened(mapping, doubt)
            offers = [Offer(answer, end.outcome) for answer, end in _worth_offering(possible)]
            error = question(doubt, offers, mapping, self._settings, self._last_line(doubt))
        else:  # the file itself must be mended
            error = InputError(f"{doubt.question} {doubt.advice}".strip().removesuffix("."))
        data = trial.built.data if trial.built else None
        return Outcome(mapping, data, placed(error, trial.drafted.place))

    def _last_line(self, doubt: Doubt) -> str:
        if not self._settings.in_workbook:
            return HOW_TO_EDIT if self._is_whole else HOW_TO_KEEP
        keys = {key for answer in doubt.answers for key, _ in answer.options}
        needs_rows = not keys.isdisjoint(("map", "date_order", "repeats")) or any(
            of == "unit" for of, _ in doubt.about
        )
        return HOW_TO_INSERT if needs_rows or self._export.lacks_settings else ""

    def _closed(self, mapping: Mapping) -> Mapping:
        """With the guesses that stand no longer open. The known stock is for this export alone."""
        return Mapping(
            replace(row, question="") if row.question in self._path.answered else row
            for row in mapping.rows
            if (row.of, row.name) != KNOWN_STOCK
        )

    def _finish(self, trial: Trial) -> Outcome:
        mapping, place = self._closed(trial.drafted.mapping), trial.drafted.place
        if trial.built is None:
            assert trial.error is not None
            return Outcome(mapping, error=placed(trial.error, place))
        data, error = self._dataset(trial, mapping), None
        if isinstance(data, StockHistory):
            known = self._trials.known_stock(self._path)
            error = confirming.confirmation(trial, mapping, self._settings, known)
        return Outcome(mapping, data, error and placed(error, place))

    def _dataset(self, trial: Trial, mapping: Mapping) -> Dataset:
        assert trial.built is not None
        data, facts, sheets = trial.built.data, trial.built.facts, trial.built.sources.every_sheet
        notes = [
            *(note for sheet in sheets for note in sheet.notes),
            *(finding.note for finding in trial.findings),
            *self._notes,
            *trial.drafted.notes,
            *(note for table in trial.drafted.tables for note in table.notes),
            *self._export.notes,
        ]
        premises = [
            *self._export.premises,
            *trial.drafted.premises,
            *(premise for sheet in sheets for premise in sheet.premises),
            *(finding.premise for finding in trial.findings),
        ]
        if trial.as_read:
            notes.append(f"The stock is {trial.as_read}, as you know it to be.")
        main = trial.drafted.tables[0]
        return replace(
            data,
            source=main.grid.name if main.use == DATA else self._export.name,
            skipped=tuple(fault for faults in facts.faults for fault in faults.skipped),
            warnings=_each_once([warning for sheet in sheets for warning in sheet.warnings]),
            reading=replace(
                data.reading,
                mapping=mapping,
                notes=_each_once(notes),
                premises=_each_once(premises),
                pallet_sizes=facts.pallet_sizes,
            ),
            settings_heeded=frozenset(facts.settings_heeded),
        )


def _each_once(texts: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))


def _rivals(best: End, ends: list[End]) -> list[End]:
    """A dead end is no rival, unless the headers put it before the best, and it is no other file."""
    place = next(place for place, end in enumerate(ends) if end is best)
    earlier = [end for end in ends[:place] if end.stock or end.verdict < Verdict.REFUTED]
    later = [end for end in ends[place:] if end.rank <= best.rank or not end.is_dead]
    return [end for end in earlier + later if end.lacks_column <= best.lacks_column]


def _worth_offering(possible: list[tuple[Answer, End]]) -> list[tuple[Answer, End]]:
    """Even the true answer may lead to a dead end, but hardly where the likeliest does not."""
    if possible and not possible[0][1].fault:
        return [(a, end) for a, end in possible if not end.is_dead]
    return possible


def _opened(mapping: Mapping, doubt: Doubt) -> Mapping:
    """The mapping with the rows that a doubt is about marked as open."""
    about = {
        (of, value_key(name)): MappingRow(of, name, "", question=doubt.question)
        for of, name in doubt.about
    }
    rows = [
        replace(row, question=doubt.question) if row.key[:2] in about else row
        for row in mapping.rows
    ]
    present = {row.key[:2] for row in rows}
    rows += [replace(row, basis=Basis.GUESSED) for key, row in about.items() if key not in present]
    if not any(row.question == doubt.question for row in rows):  # then what the file is stays open
        kind = MappingRow("file", "", mapping.kind, basis=Basis.GUESSED, question=doubt.question)
        rows = [kind, *(row for row in rows if row.of != "file")]
    return Mapping(rows)
