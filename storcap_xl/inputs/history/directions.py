"""Which way a movement goes."""

import numpy as np

from storcap_xl.errors import InputError
from storcap_xl.inputs.cells import is_missing, listed, shortened, text_of
from storcap_xl.inputs.roles import simplified
from storcap_xl.inputs.table import Table
from storcap_xl.solver.arrays import Floats

_INBOUND = (
    "in inbound incoming inward receipt receipts received receive receiving delivery deliveries "
    "goodsin goodsreceipt putaway purchase zugang eingang wareneingang 입고 +"
)
_OUTBOUND = (
    "out outbound outgoing outward issue issues issued retrieval retrievals shipment shipments "
    "shipped ship dispatch despatch goodsout goodsissue pick sale sales abgang ausgang "
    "warenausgang 출고 -"
)
_SIGNS = dict.fromkeys(_INBOUND.split(), 1) | dict.fromkeys(_OUTBOUND.split(), -1)


def _key(word: str) -> str:
    return word if word.startswith(("+", "-")) else simplified(word)


def signed_changes(table: Table, roles: list[str], values: Floats) -> Floats:
    if roles == ["in", "out"]:
        return values[:, 0] + _outward(values[:, 1])
    quantities = values[:, 0]
    if roles == ["quantity"] and "direction" in table.columns:
        outbound = _signs(table) < 0
        quantities[outbound] = _outward(quantities[outbound])
    return quantities


def _outward(quantities: Floats) -> Floats:
    """Some systems sign what goes out, and some do not. The rarer sign marks a reversal."""
    return quantities if quantities.sum() < 0 else -quantities


def _signs(table: Table) -> Floats:
    column, settings = table.columns["direction"], table.settings
    cells, index = table.distinct(column)
    words = [text_of(cell) for cell in cells]
    keys = [_key(word) for word in words]
    inbound = {_key(word) for word in settings.inbound}
    unusable = np.array([is_missing(cell) for cell in cells])
    table.fault_cells(unusable[index], column)
    found = listed(
        [f"'{shortened(word)}'" for word, bad in zip(words, unusable, strict=True) if not bad], 20
    )
    unknown = [
        f"'{shortened(word)}'"
        for word, key, bad in zip(words, keys, unusable, strict=True)
        if not bad and key not in _SIGNS and key not in inbound
    ]
    if (unknown and not inbound) or inbound - set(keys):
        raise InputError(
            f"the column '{table.headers[column]}' has the values {found}. To say which of them bring "
            f"stock in, {settings.advice('inbound', 'VALUE')}, once for each; the others then take it out"
        )
    if unknown:
        table.warnings.append(f"Read as stock going out: {listed(unknown)}.")
    return np.array([1.0 if key in inbound else _SIGNS.get(key, -1) for key in keys])[index]
