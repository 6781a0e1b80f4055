"""Which column plays which role, from its header or from `--column`."""

import re
import unicodedata
from collections.abc import Sequence

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import listed, shortened
from storcap_xl.inputs.settings import Settings

# Likeliest first. Case, spacing and punctuation do not count.
_SYNONYMS = {
    "item": "item, sku, item code, sku code, item id, sku id, item no, item number, sku number, "
    "product code, product id, product no, product number, part number, part no, article number, "
    "article no, material number, stock code, article, material, product, part, code, id, "
    "item name, product name, name, artikel, artikelnummer, 품목코드, 상품코드, 품번, 품목, 품명",
    "min": "min, minimum, min stock, minimum stock, min level, min qty, min quantity, min pallets, "
    "min inventory, lower bound, 최소, 최소재고",
    "max": "max, maximum, max stock, maximum stock, max level, max qty, max quantity, max pallets, "
    "max inventory, upper bound, 최대, 최대재고",
    "demand": "demand, annual demand, yearly demand, demand per year, monthly demand, "
    "weekly demand, annual usage, usage, annual sales, sales, consumption, bedarf, 수요, 수요량",
    "order_quantity": "order quantity, order qty, order size, reorder quantity, reorder qty, "
    "lot size, batch size, eoq, 발주량",
    "safety_stock": "safety stock, safety, buffer stock, safety qty, 안전재고",
    "order_cost": "order cost, ordering cost, cost per order, setup cost, 주문비용",
    "holding_cost": "holding cost, carrying cost, 보관비용",
    "units_per_pallet": "units per pallet, units/pallet, cases/pallet, qty/pallet, units per pal, "
    "pallet quantity, pallet qty, per pallet, upp, cases per pallet, cartons per pallet, "
    "boxes per pallet, pieces per pallet, pcs per pallet, qty per pallet, quantity per pallet, "
    "items per pallet",
    "class": "class, abc, abc class, storage class, item class, zone, 등급",
    "date": "date, stock date, snapshot date, posting date, movement date, transaction date, "
    "timestamp, datetime, week ending, day, period, week, month, datum, 날짜, 일자",
    "stock": "stock, on hand, stock on hand, qty on hand, quantity on hand, on hand qty, "
    "pallets on hand, units on hand, cases on hand, stock level, stock qty, stock quantity, "
    "inventory, closing stock, ending stock, balance, level, opening stock, opening, "
    "opening balance, bestand, 재고, 재고량, 재고수량",
    "quantity": "quantity, qty, movement, change, net change, delta, pallets, units, cases, "
    "menge, 수량",
    "direction": "direction, in/out, movement type, transaction type, move type, type, 구분",
    "in": "in, inbound, receipts, received, qty in, in qty, quantity in, pallets in, units in, "
    "stock in, deliveries, delivery, receipt, zugang, 입고, 입고수량",
    "out": "out, outbound, issues, issued, shipped, shipments, qty out, out qty, quantity out, "
    "pallets out, units out, stock out, retrievals, retrieval, issue, abgang, 출고, 출고수량",
}
ROLES = tuple(_SYNONYMS)


class HeaderError(InputError):
    """A sheet lacks the columns asked for; another sheet may have them."""


def simplified(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


_KNOWN = {
    simplified(word): (role, rank)
    for role, words in _SYNONYMS.items()
    for rank, word in enumerate(words.split(", "))
}


def role_of(header: str) -> tuple[str, int]:
    """The role that a header spells, and how far down its synonyms. A unit in brackets is fine."""
    bare = re.sub(r"[(\[].*", "", header[:200])
    return _KNOWN.get(simplified(header[:200])) or _KNOWN.get(simplified(bare)) or ("", 0)


def assign_roles(headers: list[str], roles: Sequence[str], settings: Settings) -> dict[str, int]:
    """The column of each of `roles` that the headers have."""
    found = {role: _named(headers, role, header) for role, header in settings.columns}
    if stray := [role for role in found if role not in roles]:
        raise InputError(
            f"--column has the role '{stray[0]}'. Here, use one of: {', '.join(roles)}"
        )
    spelled = [role_of(header) for header in headers]
    taken = set(found.values())
    for role in roles:
        ranked = sorted(
            (rank, column)
            for column, (name, rank) in enumerate(spelled)
            if name == role and column not in taken
        )
        if role in found or not ranked:
            continue
        # A code beside a name, or a date beside a week, is usual; two quantities are a doubt.
        clear = ranked[0][0] == 0 or role in ("item", "date", "class", "direction")
        if len(ranked) > 1 and (ranked[0][0] == ranked[1][0] or not clear):
            first, second = (headers[column] for _, column in ranked[:2])
            raise InputError(
                f"the headers '{first}' and '{second}' may both be the {role} column. Rename one"
                + ("" if settings.in_workbook else f', or add --column "{role}={first}"')
            )
        found[role] = ranked[0][1]
    return found


def _named(headers: list[str], role: str, header: str) -> int:
    for same in (str.strip, simplified):
        columns = [i for i, text in enumerate(headers) if text and same(text) == same(header)]
        if len(columns) > 1:
            raise InputError(
                f"{len(columns)} columns have the header '{header}'. Rename all but one"
            )
        if columns:
            return columns[0]
    raise HeaderError(f"no column has the header '{header}' (for {role}). {_inventory(headers)}")


def _inventory(headers: list[str]) -> str:
    return "The headers are: " + listed([f"'{shortened(text)}'" for text in headers if text], 20)


def missing_role(headers: list[str], role: str, need: str, settings: Settings) -> HeaderError:
    """`need` says what was looked for."""
    if settings.in_workbook:
        advice = f"Rename the right one to '{role.replace('_', ' ')}'"
    else:
        advice = f'Name the right one with --column "{role}=HEADER"'
    return HeaderError(f"no column gives {need}. {_inventory(headers)}. {advice}")
