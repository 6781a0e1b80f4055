"""Reading an export under one answer after another, to see what the checks make of each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.frozen import frozen
from storcap_xl.inputs import checks
from storcap_xl.inputs.build.builders import build
from storcap_xl.inputs.build.built import Built
from storcap_xl.inputs.build.history import NeverInStock
from storcap_xl.inputs.build.sheet import NothingLeft
from storcap_xl.inputs.checks import last_stock
from storcap_xl.inputs.checks.finding import Finding, Verdict
from storcap_xl.inputs.checks.negative import lacks_a_start
from storcap_xl.inputs.dataset import ItemList, StockHistory
from storcap_xl.inputs.doubts import SAME_STOCK, Answer, Doubt, MissingColumn, Unclear, Unfit
from storcap_xl.inputs.guess.drafting import Drafted, Drafter
from storcap_xl.inputs.guess.locating import Locator
from storcap_xl.inputs.guess.zones import alike_zones
from storcap_xl.inputs.known_stock import KnownStock
from storcap_xl.inputs.mapping import OTHERS, Basis, Mapping
from storcap_xl.inputs.mapping.options import rows_of, with_setting_rows
from storcap_xl.inputs.questions import MOST_ANSWERS
from storcap_xl.inputs.settings import Settings
from storcap_xl.results.wording import pallets

# A search ends by the work that it has done, and so in the same place on any machine.
_MOST_TRIALS_AN_ANSWER, _MOST_ROWS_A_QUESTION = 30, 20_000_000


@frozen
class Path:
    """All that has been said of an export, and the questions that guesses among it answer."""

    given: Mapping
    answered: frozenset[str] = frozenset()


@dataclass
class Trial:
    """The export under one path: drafted, built and checked, as far as that goes."""

    path: Path
    drafted: Drafted
    built: Built | None = None
    findings: list[Finding] = field(default_factory=list)
    error: InputError | None = None
    as_read: KnownStock | None = None  # on the date of the planner's known stock

    @property
    def doubt(self) -> Doubt | None:
        """The first that is still open."""
        if isinstance(self.error, Unclear):
            return self.error.doubt
        doubts = (finding.doubt for finding in self.findings if finding.doubt)
        return next((doubt for doubt in doubts if doubt.question not in self.path.answered), None)

    @property
    def verdict(self) -> Verdict:
        if isinstance(self.error, NeverInStock) and not self.error.has_start:
            return Verdict.UNLIKELY
        if isinstance(self.error, Unfit | NothingLeft | NeverInStock):
            return Verdict.REFUTED
        verdicts = {finding.verdict for finding in self.findings} - {Verdict.POSSIBLE}
        return Verdict.UNLIKELY if self.error else max(verdicts, default=Verdict.POSSIBLE)


class Stock(NamedTuple):
    """The total stock, in the few figures by which two readings are held against each other."""

    peak: float
    mean: float
    last: float = 0
    span: float = 0  # from the first period to the last


@frozen
class End:
    """The best that an answer leads to. It keeps only a few figures, since there may be many of these."""

    verdict: Verdict
    mapping: Mapping
    fault: str = ""  # what stops it there, if no answer can mend that
    stock: Stock | None = None  # if it could be built
    outcome: str = ""  # in a sentence
    as_read: KnownStock | None = None
    is_known: bool | None = None  # whether it has the planner's known stock, if they gave one
    lacks_column: bool = False  # whether a column had to be guessed on the way
    error: InputError | None = None

    @property
    def is_proved(self) -> bool:
        if self.is_known is None:
            return self.verdict is Verdict.PROVED
        return self.is_known and self.verdict is not Verdict.REFUTED

    @property
    def is_good(self) -> bool:
        """Whether nothing speaks against it."""
        return self.verdict <= Verdict.POSSIBLE and self.is_known is not False

    @property
    def is_dead(self) -> bool:
        return self.verdict is Verdict.REFUTED or (
            self.verdict is Verdict.UNLIKELY and bool(self.fault)
        )

    def has_same_stock(self, other: "End") -> bool:
        if self.stock is None or other.stock is None or self.fault != other.fault:
            return self is other
        scales = self.stock._replace(last=self.stock.peak)
        figures = zip(self.stock, other.stock, scales, strict=True)
        return all(abs(own - its) <= SAME_STOCK * scale for own, its, scale in figures)

    @property
    def rank(self) -> tuple[bool, Verdict]:
        """The likeliest has the lowest."""
        return not self.is_proved, max(self.verdict, Verdict.POSSIBLE)


class Trials:
    def __init__(self, locator: Locator, is_whole: bool, settings: Settings, wanted: str | None):
        self._locator, self._is_whole = locator, is_whole
        self._settings, self._wanted = settings, wanted
        self._last: Trial | None = None
        self._trials_left = self._rows_left = 0

    def known_stock(self, path: Path) -> KnownStock | None:
        text = with_setting_rows(self._settings, path.given).known_stock
        return KnownStock.parse(text) if text else None

    def trial(self, path: Path) -> Trial:
        if self._last is None or self._last.path != path:
            self._last = None  # so that two long histories are not held at once
            self._last = self._attempt(path)
        return self._last

    def _attempt(self, path: Path) -> Trial:
        settings = with_setting_rows(self._settings, path.given)
        drafter = Drafter(self._locator, path.given, settings, self._wanted)
        drafted = drafter.under_whole_mapping() if self._is_whole else drafter.draft()
        trial = Trial(path, drafted, error=drafted.error)
        self._trials_left -= 1
        self._rows_left -= sum(map(len, drafted.tables))
        if trial.error is None:
            try:
                built = build(drafted.tables, drafted.mapping, settings, self._is_whole)
                trial.findings = [*alike_zones(built), *checks.findings(built)]
                if (known := self.known_stock(path)) and isinstance(built.data, StockHistory):
                    trial.as_read = last_stock.as_read(built, known.date)
                trial.built = built
            except InputError as error:
                trial.error = error.with_traceback(None)
        return trial

    def after(self, path: Path, doubt: Doubt, answer: Answer) -> Path:
        """The path on which a doubt has this answer, as a guess."""
        asked_types = [name for of, name in doubt.about if of == "type"]
        rows = []
        for row in rows_of(answer.options, self._is_whole):
            if asked_types and row.name not in (*asked_types, OTHERS):
                # --inbound names a known type only to send the unknown ones out.
                rows.append(replace(row, basis=Basis.KNOWN, why="its name"))
            else:
                why = answer.evidence or "it fits the file best"
                rows.append(replace(row, basis=Basis.GUESSED, why=why, question=doubt.question))
        return Path(path.given.adding(rows), path.answered | {doubt.question})

    def ends(self, path: Path, doubt: Doubt) -> Iterator[End]:
        """What each answer leads to. With a very long file, the last answers may go untried."""
        self._rows_left = _MOST_ROWS_A_QUESTION
        for place, answer in enumerate(doubt.answers):
            if place < MOST_ANSWERS or self._rows_left > 0:
                self._trials_left = _MOST_TRIALS_AN_ANSWER
                yield self._end(self.after(path, doubt, answer))

    def _end(self, path: Path) -> End:
        """It goes on until the stock is built; or, where the stock is known, until that is met."""
        trial = self.trial(path)
        best, doubt = _end_at(trial, self.known_stock(path)), trial.doubt
        is_stopped = trial.built is None
        if (
            doubt is None
            or doubt.question in path.answered
            or not (is_stopped or best.is_known is False)
        ):
            return best
        lacks_column = isinstance(trial.error, MissingColumn)
        ends = [] if is_stopped else [best]
        for answer in doubt.answers:
            ends.append(self._end(self.after(path, doubt, answer)))
            if ends[-1].is_good or min(self._trials_left, self._rows_left) <= 0:
                break
        best = min(ends or [best], key=lambda end: end.rank)
        has_rivals = is_stopped and len(doubt.answers) > 1 and not best.is_proved
        return replace(
            best,
            outcome="" if has_rivals else best.outcome,
            lacks_column=best.lacks_column or lacks_column,
        )


def _end_at(trial: Trial, known: KnownStock | None) -> End:
    built, doubt = trial.built, trial.doubt
    fault = str(trial.error or "") if doubt is None else "" if doubt.answers else doubt.question
    end = End(trial.verdict, trial.drafted.mapping, fault, error=trial.error)
    if known:
        is_known = trial.as_read is not None and not known.gap(trial.as_read.quantities[0])
        end = replace(end, as_read=trial.as_read, is_known=is_known)
    if isinstance(trial.error, NeverInStock) or (built and lacks_a_start(built)):
        end = replace(end, outcome="The stock then needs an opening count")
    if built is None:
        return end
    unit = "" if built.facts.taken_as_pallets else " pallets"
    if isinstance(data := built.data, ItemList):
        stock = Stock(built.peak, data.bounds.mean)
        outcome = f"The mean stock is then {pallets(stock.mean)}{unit}"
    else:
        assert isinstance(data, StockHistory)
        totals = data.history.totals
        stock = Stock(built.peak, totals.mean(), totals[-1], np.ptp(data.periods.keys))
        outcome = (
            f"The stock then peaks at {pallets(stock.peak)}{unit} and ends at {pallets(stock.last)}"
        )
    return replace(end, stock=stock, outcome=end.outcome or outcome)


def by_rank(answers: Sequence[Answer], ends: Sequence[End]) -> list[tuple[Answer, End]]:
    """The answers that the values do not refute, the likeliest first."""
    possible = [
        (a, end) for a, end in zip(answers, ends, strict=False) if end.verdict < Verdict.REFUTED
    ]
    return sorted(possible, key=lambda pair: pair[1].rank)
