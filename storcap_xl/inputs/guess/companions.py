"""The tables that go with the main one: the opening or closing stock, and the item master."""

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import text_of
from storcap_xl.inputs.doubts import By, Doubt, Unclear
from storcap_xl.inputs.grouping import varies_within
from storcap_xl.inputs.guess.draft import Draft
from storcap_xl.inputs.guess.headers import role_of
from storcap_xl.inputs.guess.known_columns import take_known_columns
from storcap_xl.inputs.guess.lacking import which_column
from storcap_xl.inputs.guess.vocabulary import mentions
from storcap_xl.inputs.guess.zones import find_zone
from storcap_xl.inputs.refusals import how_to_name
from storcap_xl.inputs.roles import DESCRIPTIONS, ITEM_MASTER
from storcap_xl.inputs.table import Kind
from storcap_xl.inputs.words import loose_name_key

_COUNT_ROLES = ("item", "stock", "quantity", "unit", *DESCRIPTIONS)
_MASTER_ROLES = ("item", *DESCRIPTIONS)


def draft_companion(draft: Draft, main: Draft) -> None:
    is_master = draft.table.use == ITEM_MASTER
    roles = _MASTER_ROLES if is_master else _COUNT_ROLES
    draft.take_said_columns(roles)
    # A stock summary has both an opening and a closing column.
    stocks = [column for column in draft.unused() if role_of(draft.header(column))[0] == "stock"]
    named = [column for column in stocks if mentions(draft.header(column), draft.table.use)]
    if named and not (is_master or draft.is_said("stock")):
        draft.take("stock", named[0], "its header")
    take_known_columns(draft, roles)
    find_zone(draft)
    _find_item(draft, main)
    if is_master:
        require_a_description(draft)
        return
    if draft.has("stock"):
        draft.drop("quantity", why="another column gives the stock")
    elif not draft.has("quantity"):
        raise which_column(
            draft, "stock", draft.one_of("stock", draft.unused(Kind.NUMBERS)), By.PLANNER
        )
    draft.drop_totals()
    _ask_about_dates(draft)


def _find_item(draft: Draft, main: Draft) -> None:
    """One file may go by codes and the other by names, so the values decide."""
    table = draft.table
    names = [main.header(column) for column in main.unlisted]
    for column in main.having("item"):
        names = list(map(text_of, main.table.distinct(column)[0]))
    known = set(map(loose_name_key, names))

    def matches(column: int) -> int:
        return sum(
            loose_name_key(text_of(cell)) in known for cell in table.distinct(column)[0] if cell
        )

    if not any(map(matches, draft.having("item"))):
        best = max(draft.unused(), key=matches, default=None)
        if best is not None and matches(best):
            draft.take("item", best, "it has the main file's items")
    if names and not draft.has("item"):
        raise InputError(f"no column gives the item. {table.inventory()}. Head one of them 'item'")


def require_a_description(draft: Draft) -> None:
    if not draft.has(*DESCRIPTIONS):
        raise InputError(
            "no column gives the units per pallet, Ti and Hi, a carton's size, the class or the zone. "
            f"{draft.table.inventory()}. " + how_to_name(["units_per_pallet"], draft.settings)
        )


def _ask_about_dates(draft: Draft) -> None:
    """Counts on several dates must not be added up."""
    for column in [] if draft.has("lot") else draft.unused():
        is_date = role_of(draft.header(column))[0] == "date"
        if is_date and varies_within(draft.items(), draft.table.codes(column)):
            answer = draft.answer("Those rows are all in stock together", "lot", column)
            question = (
                f"it has an item on several dates under {draft.title(column)}. Do they add up?"
            )
            raise Unclear(Doubt(question, [answer], "If not, keep the rows of one date only."))
