"""What is known so far of one table, while its part of the mapping is drafted."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from storcap_xl.errors import InputError
from storcap_xl.inputs.build.selection import rows_of_items, values_chosen
from storcap_xl.inputs.build.sheet import Sheet
from storcap_xl.inputs.cells import all_quoted, quoted, text_of, whole_words
from storcap_xl.inputs.guess.direction_words import names_both_ways
from storcap_xl.inputs.guess.headers import is_explained, measure_of, role_of
from storcap_xl.inputs.guess.totals import without_totals
from storcap_xl.inputs.mapping import OTHERS, Basis, Mapping, MappingRow
from storcap_xl.inputs.mapping.columns import named_columns
from storcap_xl.inputs.mapping.mapped import Mapped
from storcap_xl.inputs.measure import Measure, meaning
from storcap_xl.inputs.roles import DATA, SHARED_ROLES, UNUSED, USED, sized_roles
from storcap_xl.inputs.settings import Settings
from storcap_xl.inputs.table import Kind, Table
from storcap_xl.inputs.words import values_meant


class Draft(Mapped):
    """What the planner has said stands from the start, and the guessing fills in the rest."""

    def __init__(self, table: Table, given: Mapping, settings: Settings) -> None:
        self.table, self.given, self.settings = table, given, settings
        self.meanings: dict[int, MappingRow] = {}
        self.other_rows: list[MappingRow] = []  # the file's kind, patterns, types and places
        self.unlisted: set[int] = set()  # columns that get no row, such as those under a pattern
        self.notes: list[str] = []
        self.premises: list[str] = []
        self._said: set[int] = set()
        self._why_unused = dict.fromkeys(
            [c for means in ("keep", USED, UNUSED) for c in values_chosen(table, given, means)],
            "it chooses the rows",
        )
        self._choosing = set(self._why_unused)

    def take_said_columns(self, roles: Iterable[str]) -> list[MappingRow]:
        """Take the planner's word on the columns in `roles`, and return their rows for any others."""
        allowed, others = {*roles, *SHARED_ROLES}, []
        for column, row in named_columns(self.given, self.table).items():
            if row.role not in allowed:
                others.append(row)
                continue
            self._said.add(column)
            self.meanings[column] = row
            if row.means == row.role:
                self.set_measure(column, measure_of(row.role, self.table.headers[column]))
            elif row.role == "case_size" and row.measure == Measure(scale=row.measure.scale):
                # To say its unit is not to say that the height comes last.
                headed = measure_of(row.role, self.table.headers[column])
                self.set_measure(column, replace(headed, scale=row.measure.scale))
        return others

    @property
    def columns(self) -> dict[str, int]:
        """The column of each role that only one column may have."""
        return {row.role: c for c, row in self.meanings.items() if row.role not in SHARED_ROLES}

    def has(self, *roles: str) -> bool:
        """Whether any of these roles has a column."""
        return bool(self.having(*roles))

    def has_both(self, first: str, second: str) -> bool:
        return self.has(first) and self.has(second)

    def items_recur(self) -> bool:
        return any(map(self.table.repeats, self.having("item")))

    def move_columns(self) -> list[int]:
        """The one or two columns that give what moved. One way alone counts only if it is given."""
        if self.has_both("in", "out") and not self.is_said("quantity"):
            return [self.columns["in"], self.columns["out"]]
        if self.is_said("in") or (self.is_said("out") and not self.has("quantity")):
            return self.having("in", "out")[:1]
        return self.having("quantity")

    def shows_movements(self) -> bool:
        """Whether the table has places, ways or signs, as only movements have."""
        table = self.table
        undated = [c for c in range(len(table.headers)) if table.kind(c) is not Kind.DATES]
        roles = {role_of(table.headers[column])[0]: column for column in undated}
        roles |= self.columns
        if roles.keys() >= {"from", "to"} or roles.keys() >= {"in", "out"}:
            return True
        if "quantity" in roles and table.has_negatives(roles["quantity"]):
            return True
        words = self.unused(Kind.WORDS) + self.having("direction")
        return any(names_both_ways(table, column) for column in words)

    def is_said(self, *roles: str) -> bool:
        """Whether the planner, and not a header, gave any of these roles."""
        return not self._said.isdisjoint(self.having(*roles))

    def unused(self, kind: Kind | None = None) -> list[int]:
        """The columns that hold something, and that nothing has yet been said of."""
        taken = {*self.meanings, *self._choosing, *self.unlisted}
        wanted = {kind} if kind else set(Kind) - {Kind.BLANK}
        columns = range(len(self.table.headers))
        return [c for c in columns if c not in taken and self.table.kind(c) in wanted]

    def header(self, column: int) -> str:
        return self.table.headers[column]

    def take(self, role: str, column: int, why: str, basis: Basis = Basis.KNOWN) -> None:
        """Give a column a role, with the unit that its header has. Any other column loses it."""
        if role not in SHARED_ROLES:
            self.drop(role, why=f"{self.title(column)} has the role {role}", but=column)
        means = meaning(role, measure_of(role, self.header(column)))
        if column in self._said:  # the planner's word, under the role that it comes to
            said = self.meanings[column]
            self.meanings[column] = replace(said, means=meaning(role, said.measure.fitted_to(role)))
        else:
            label = self.table.label(column)
            self.meanings[column] = MappingRow("column", label, means, basis=basis, why=why)

    def drop(self, *roles: str, why: str, but: int | None = None) -> None:
        """Take roles away from the columns that have them."""
        for column in self.having(*roles):
            if column != but:
                del self.meanings[column]
                self._said.discard(column)
                self._why_unused[column] = why

    def set_measure(self, column: int, measure: Measure) -> None:
        row = self.meanings[column]
        self.meanings[column] = replace(row, means=meaning(row.role, measure.fitted_to(row.role)))

    def counts(self) -> set[str]:
        """What the quantities count. An empty text stands for those that do not say."""
        rows = [*self.meanings.values(), *(row for row in self.other_rows if row.of == "column")]
        return {row.measure.count for row in rows if row.role in sized_roles(self.kind)}

    def set_kind(self, kind: str, why: str, *roles: str, basis: Basis = Basis.KNOWN) -> None:
        """Say what the file is. Where the planner gave one of `roles`, that follows from their word."""
        row = MappingRow("file", "", kind, basis=basis, why=why)
        for column in self._said.intersection(self.having(*roles)):
            said = self.meanings[column]
            why = f"{self.title(column)} has the role {said.role}"
            row = replace(row, basis=said.basis, why=why, question=said.question)
        if self.given.kind == kind:
            row = self.given.about("file")[-1]
        self.other_rows = [row, *(other for other in self.other_rows if other.of != "file")]

    @property
    def kind(self) -> str:
        return Mapping(self.other_rows).kind

    def add(self, of: str, name: str, means: str, why: str, basis: Basis = Basis.KNOWN) -> None:
        self.other_rows.append(MappingRow(of, name, means, basis=basis, why=why))

    def said_values(self, of: str, values: Sequence[str], where: str) -> dict[str, MappingRow]:
        """The planner's row for each of `values` that has one. `where` is their column's title."""
        said: dict[str, MappingRow] = {}
        for row in self.given.about(of, self.table):
            meant = [] if row.name == OTHERS else values_meant(row.name, values)
            if not meant and row.name != OTHERS and of != "unit":
                raise InputError(
                    f"{where} has no value {quoted(row.name)}. It has " + all_quoted(values, 20)
                )
            said |= {value: replace(row, name=value) for value in meant}
        return said

    def said_of_the_rest(self, of: str) -> MappingRow | None:
        """The planner's row for the values that nothing else is known of."""
        return next((row for row in self.given.about(of, self.table) if row.name == OTHERS), None)

    def drop_totals(self, more: dict[int, MappingRow] | None = None) -> None:
        """Go on without totals and headings. `more` has the columns that fit a pattern."""
        kept = rows_of_items(self.table, self.given, self.columns.get("item"))
        self.table = without_totals(self.table, self.meanings | (more or {}), kept)

    def as_sheet(self) -> Sheet:
        """The table as building would see it under the draft so far."""
        return Sheet(self.table, Mapping(self.other_rows), self.settings, dict(self.meanings))

    def _sites_met(self) -> list[MappingRow]:
        """They are listed so that a saved mapping can tell when an export has another."""
        table, why = self.table, "a site in this export"
        return [
            MappingRow("rows", f"{table.label(column)}={site}", USED, basis=Basis.KNOWN, why=why)
            for column in self.having("site")
            if table.is_data and table.upright is None and column not in self._choosing
            for site in table.few_values(column)
        ]

    def rows(self) -> list[MappingRow]:
        """This table's part of the mapping. Every column that has anything in it gets a row."""
        table, columns = self.table, []
        for column, header in enumerate(table.headers):
            row = self.meanings.get(column)
            if row is None and (column in self.unlisted or not (header or table.sample(column))):
                continue
            if row is None:
                why = self._why_unused.get(column, "its header" if is_explained(header) else "")
                basis, why = (
                    (Basis.KNOWN, why) if why else (Basis.GUESSED, "StorCap knows no use for it")
                )
                row = MappingRow("column", table.label(column), UNUSED, basis=basis, why=why)
            is_private = row.role == UNUSED and column in table.grid.hidden_columns
            cells = [] if is_private else table.sample(column)[:3]
            examples = ", ".join(whole_words(text_of(cell), 20) for cell in cells)
            columns.append(replace(row, name=table.label(column), examples=examples))
        kinds = [row for row in self.other_rows if row.of == "file"]
        others = [row for row in self.other_rows if row.of != "file"]
        others += self._sites_met()
        sheet = "" if table.use == DATA else table.names[0]
        return kinds + [replace(row, sheet=sheet, is_option=False) for row in columns + others]
