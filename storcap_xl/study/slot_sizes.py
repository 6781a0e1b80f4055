"""Which kinds of storage can have slots of several sizes."""

from collections.abc import Sequence

from storcap_xl.inputs.cells import listed
from storcap_xl.solver.building.design import Storage
from storcap_xl.solver.building.storage import TableSystem


def has_beams_to_move(storage: Storage) -> bool:
    """Whether each pallet has a slot of its own in a rack, and no crane is laid out for one size."""
    if isinstance(storage, TableSystem):
        system = storage.system
        return storage.pallets_in_lane == 1 and system.level_count > 1 and not system.has_crane
    return storage.rack is None


def why_one_size(storages: Sequence[Storage]) -> str:
    """To follow "it". Empty if any of these can have several."""
    if any(map(has_beams_to_move, storages)):
        return ""
    names = listed(list(dict.fromkeys(storage.name for storage in storages)))
    return f"does not fit {names}: slots of two sizes are for a single-deep rack with no crane"
