"""Answer or ask: draft the mapping, build and check, and weigh each guess by what it would change."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from storcap_xl.errors import InputError
from storcap_xl.inputs import checks
from storcap_xl.inputs.build.builders import build
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.ledger import NeverInStock
from storcap_xl.inputs.build.sheet import NothingLeft
from storcap_xl.inputs.checks.finding import Finding
from storcap_xl.inputs.checks.negative import lacks_a_start
from storcap_xl.inputs.dataset import Dataset, ItemList, StockHistory
from storcap_xl.inputs.doubts import (
    SAME_STOCK,
    Answer,
    Doubt,
    MissingColumn,
    Unclear,
    Unfit,
    placed,
)
from storcap_xl.inputs.export import Export
from storcap_xl.inputs.guess.drafting import Drafted, Drafter
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.mapping import OTHERS, Basis, Mapping, MappingRow
from storcap_xl.inputs.mapping.options import rows_of, with_setting_rows
from storcap_xl.inputs.questions import (
    HOW_TO_EDIT,
    HOW_TO_INSERT,
    HOW_TO_KEEP,
    MOST_ANSWERS,
    Offer,
    question,
)
from storcap_xl.inputs.roles import DATA
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Table
from storcap_xl.inputs.words import value_key
from storcap_xl.results.wording import pallets

_MOST_GUESSES = 12


@dataclass(frozen=True)
class Outcome:
    """The mapping, and either what it gives or why the run stops."""

    mapping: Mapping
    data: Dataset | None = None
    error: InputError | None = None
    is_about_hidden: bool = False  # the error asks whether hidden sheets or columns count

    def dataset(self) -> Dataset:
        if self.data is None:
            raise self.error or AssertionError
        return self.data


@dataclass
class _Trial:
    """One reading of the export, in which each doubt on the way got its likeliest answer."""

    drafted: Drafted
    guesses: list[tuple[Doubt, Mapping]] = field(default_factory=list)  # with what was said before
    built: Built | None = None
    findings: list[Finding] = field(default_factory=list)
    error: InputError | None = None

    @property
    def doubt(self) -> Doubt | None:
        """The first doubt of a check."""
        return next((finding.doubt for finding in self.findings if finding.doubt), None)

    def is_refuted(self, later_guesses: Sequence[Doubt]) -> bool:
        """Whether the values speak against it. After an open guess, that may be the guess's fault."""
        if any(map(_is_open, later_guesses)):
            return False
        if isinstance(self.error, NeverInStock):
            return self.error.has_start
        if isinstance(self.error, Unfit | NothingLeft):
            return not isinstance(self.error, Unclear)
        return any(finding.refutes for finding in self.findings)

    @property
    def lacks_a_start(self) -> bool:
        if isinstance(self.error, NeverInStock):
            return not self.error.has_start
        return self.built is not None and lacks_a_start(self.built)

    def stock(self) -> tuple[float, float] | None:
        """The peak and the mean of the total stock, if it could be built."""
        data = self.built.data if self.built else None
        if isinstance(data, StockHistory):
            return float(data.history.totals.max()), float(data.history.totals.mean())
        if isinstance(data, ItemList):
            return max(total.pallets for total in data.reading.totals.values()), data.bounds.mean
        return None


@dataclass(frozen=True)
class _Tried:
    answer: Answer
    trial: _Trial
    later_guesses: list[Doubt]

    @property
    def is_final(self) -> bool:
        """Whether no further question with rival answers would follow this answer."""
        failed = self.trial.doubt
        return not any(map(_is_open, self.later_guesses)) and not (failed and failed.about)

    @property
    def lacks_a_start(self) -> bool:
        return self.is_final and self.trial.lacks_a_start

    def offer(self) -> Offer:
        built, stock = self.trial.built, self.trial.stock()
        if self.lacks_a_start:
            return Offer(self.answer, "The stock then needs an opening count")
        if built is None or stock is None or not self.is_final:
            return Offer(self.answer)
        if isinstance(built.data, ItemList):
            return Offer(self.answer, f"The mean stock is then {pallets(stock[1])} pallets")
        return Offer(self.answer, f"The stock then peaks at {pallets(stock[0])} pallets")


class Interview:
    """`is_whole` says that `given` is a whole mapping, under which nothing is guessed."""

    def __init__(
        self, export: Export, given: Mapping, is_whole: bool, settings: Settings, wanted: str | None
    ) -> None:
        self._export, self._settings, self._wanted = export, settings, wanted
        self._given, self._is_whole = given, is_whole
        self.locator = Locator(export, given, is_whole)
        self.tables: list[Table] = []  # those that the outcome rests on

    def outcome(self) -> Outcome:
        trial = self._follow(self._given)
        self.tables = trial.drafted.tables
        mapping, guessed = trial.drafted.mapping, []
        for place, (doubt, before) in enumerate(trial.guesses):
            first = _Tried(
                doubt.answers[0], trial, [later for later, _ in trial.guesses[place + 1 :]]
            )
            possible = _possible([first, *self._tried(before, doubt.answers[1:])])
            if not possible:  # whatever is wrong, it is not this guess
                if trial.error or trial.doubt:
                    break
                possible = [first]
            if not doubt.only_if_it_matters or not _agree(first, possible):
                return self._ask(doubt, possible, mapping, trial)
            mapping = _closed(mapping, doubt)
            guessed.append(_told(first.answer, doubt))
        if isinstance(trial.error, Unclear):
            return self._ask(trial.error.doubt, [], mapping, trial)
        if trial.error:
            return Outcome(mapping, error=placed(trial.error, trial.drafted.place))
        if failed := trial.doubt:
            said = self._given.adding(_answered(trial))
            return self._ask(failed, _possible(self._tried(said, failed.answers)), mapping, trial)
        return Outcome(mapping, self._dataset(trial, mapping, guessed))

    def _follow(self, given: Mapping) -> _Trial:
        guesses: list[tuple[Doubt, Mapping]] = []
        while True:
            trial = self._attempt(given)
            trial.guesses = guesses
            doubt = trial.error.doubt if isinstance(trial.error, Unclear) else None
            is_stuck = doubt is not None and any(doubt.question == d.question for d, _ in guesses)
            if doubt is None or not doubt.answers or is_stuck or len(guesses) == _MOST_GUESSES:
                return trial
            guesses.append((doubt, given))
            given = given.adding(self._as_guess(doubt))

    def _as_guess(self, doubt: Doubt) -> list[MappingRow]:
        answer = doubt.answers[0]
        rows = []
        asked_types = [name for of, name in doubt.about if of == "type"]
        for row in rows_of(answer.options, self._is_whole):
            if asked_types and row.name not in (*asked_types, OTHERS):
                # --inbound names a known type only to send the unknown ones out.
                rows.append(replace(row, basis=Basis.KNOWN, why="its name"))
            else:
                rows.append(
                    replace(row, basis=Basis.GUESSED, why=answer.evidence, question=doubt.question)
                )
        return rows

    def _attempt(self, given: Mapping) -> _Trial:
        settings = with_setting_rows(self._settings, given)
        drafter = Drafter(self.locator, given, settings, self._wanted)
        drafted = drafter.under_whole_mapping() if self._is_whole else drafter.draft()
        trial = _Trial(drafted, error=drafted.error)
        if trial.error is None:
            try:
                trial.built = build(drafted.tables, drafted.mapping, settings)
                trial.findings = checks.findings(trial.built)
            except InputError as error:
                trial.built, trial.error = None, error
        return trial

    def _tried(self, given: Mapping, answers: Sequence[Answer]) -> list[_Tried]:
        tried = []
        for answer in answers[: MOST_ANSWERS + 2]:
            trial = self._follow(given.adding(rows_of(answer.options, self._is_whole)))
            tried.append(_Tried(answer, trial, [doubt for doubt, _ in trial.guesses]))
        return tried

    def _ask(
        self, doubt: Doubt, possible: list[_Tried], mapping: Mapping, trial: _Trial
    ) -> Outcome:
        error: InputError
        if doubt.answers or doubt.about or isinstance(trial.error, Unclear):
            mapping = _opened(mapping, doubt)
            offers = [tried.offer() for tried in _worth_offering(possible)]
            error = question(doubt, offers, mapping, self._settings, self._last_line(doubt))
        else:  # the file itself must be mended
            error = InputError(f"{doubt.question} {doubt.advice}".strip().removesuffix("."))
        return Outcome(mapping, error=placed(error, trial.drafted.place))

    def _last_line(self, doubt: Doubt) -> str:
        if not self._settings.in_workbook:
            return HOW_TO_EDIT if self._is_whole else HOW_TO_KEEP
        keys = {key for answer in doubt.answers for key, _ in answer.options}
        needs_rows = not keys.isdisjoint(("map", "date_order")) or any(
            of == "unit" for of, _ in doubt.about
        )
        return HOW_TO_INSERT if needs_rows or self._export.lacks_settings else ""

    def _dataset(self, trial: _Trial, mapping: Mapping, guessed: list[str]) -> Dataset:
        assert trial.built is not None
        data, facts, sheets = trial.built.data, trial.built.facts, trial.built.sources.every_sheet
        warnings = [
            *self._export.warnings,
            *(warning for table in trial.drafted.tables for warning in table.warnings),
            *trial.drafted.warnings,
            *(warning for sheet in sheets for warning in sheet.warnings),
            *facts.warnings,
            *(finding.warning for finding in trial.findings if finding.warning),
        ]
        found = [finding.note for finding in trial.findings if finding.note]
        premises = [finding.premise for finding in trial.findings if finding.premise]
        main = trial.drafted.tables[0]
        return replace(
            data,
            source=main.grid.name if main.use == DATA else self._export.name,
            skipped=tuple(fault for faults in facts.faults for fault in faults.skipped),
            warnings=tuple(dict.fromkeys(warnings)),
            reading=replace(
                data.reading,
                mapping=mapping,
                notes=(*facts.notes, *guessed, *found),
                premises=tuple(premises),
                pallet_sizes=facts.pallet_sizes,
            ),
            settings_heeded=frozenset(facts.settings_heeded),
        )


def _is_open(doubt: Doubt) -> bool:
    """Whether a doubt is sure to be asked, and has rival answers."""
    return not doubt.only_if_it_matters and len(doubt.answers) > 1


def _answered(trial: _Trial) -> list[MappingRow]:
    """The rows of the guesses that stood, as guesses still, for trying a further answer."""
    rows = [row for doubt, _ in trial.guesses for row in rows_of(doubt.answers[0].options)]
    return [replace(row, basis=Basis.GUESSED) for row in rows]


def _possible(tried: list[_Tried]) -> list[_Tried]:
    """The answers that the values do not speak against."""
    return [one for one in tried if not one.trial.is_refuted(one.later_guesses)]


def _worth_offering(possible: list[_Tried]) -> list[_Tried]:
    """Even the true answer may dip or lack a column, but hardly where the likeliest does neither."""
    if possible and possible[0].trial.built and not possible[0].trial.lacks_a_start:
        ending = [one for one in possible if not isinstance(one.trial.error, MissingColumn)]
        return [one for one in ending if not one.lacks_a_start]
    return possible


def _agree(first: _Tried, possible: list[_Tried]) -> bool:
    """Whether the first answer is possible, and no other would give a different stock."""
    if possible[0] is not first:
        return False
    return all(_give_the_same(first.trial, other.trial) for other in possible[1:])


def _give_the_same(first: _Trial, other: _Trial) -> bool:
    own, rival = first.stock(), other.stock()
    if own is None or rival is None:
        return own == rival
    only_the_first_fails = first.doubt is not None and other.doubt is None
    is_close = all(abs(a - b) <= SAME_STOCK * a for a, b in zip(own, rival, strict=True))
    return is_close and not only_the_first_fails


def _told(answer: Answer, doubt: Doubt) -> str:
    """The note on a guess that stands."""
    asked = doubt.question.partition(" The headers are")[0]
    return (
        f"{asked[0].upper()}{asked[1:]} {answer.claim}. That is a guess, but no other answer that "
        "the file allows would change the stock much."
    )


def _closed(mapping: Mapping, doubt: Doubt) -> Mapping:
    """The mapping with the rows of a guess that stands no longer marked as open."""
    return Mapping(
        replace(row, question="") if row.question == doubt.question else row for row in mapping.rows
    )


def _opened(mapping: Mapping, doubt: Doubt) -> Mapping:
    """The mapping with the rows that a doubt is about marked as open."""
    if any(row.question == doubt.question for row in mapping.rows) and not doubt.about:
        return mapping
    first = rows_of(doubt.answers[0].options) if doubt.answers and not doubt.about else []
    about = {
        (of, value_key(name)): MappingRow(of, name, "", question=doubt.question)
        for of, name in doubt.about
    }
    about |= {row.key[:2]: replace(row, question=doubt.question) for row in first}
    rows = [
        replace(row, question=doubt.question) if row.key[:2] in about else row
        for row in mapping.rows
    ]
    present = {row.key[:2] for row in rows}
    rows += [replace(row, basis=Basis.GUESSED) for key, row in about.items() if key not in present]
    if not any(row.question for row in rows):  # no column fits, so what the file is stays open
        rows = [row for row in rows if row.of != "file"]
        rows.insert(
            0, MappingRow("file", "", mapping.kind, basis=Basis.GUESSED, question=doubt.question)
        )
    return Mapping(rows)
