"""One crane rack, and what the site asks of any system."""

from dataclasses import dataclass
from functools import partial

from storcap_xl.inputs.setting_kinds import Situation, declare

CRANE = "Rack and crane (optional: the first seven, or none)"
_setting = partial(declare, group=CRANE)


def _systems_have_their_own(situation: Situation) -> str:
    return "each storage system has its own, in the systems table" if situation.has_systems else ""


def _systems_use_single_commands(situation: Situation) -> str:
    return "storage systems are compared in single commands" if situation.has_systems else ""


def _no_crane_system(situation: Situation) -> str:
    if situation.has_systems and not situation.has_crane_system:
        return "none of the storage systems is a single-deep crane rack"
    return ""


@dataclass(frozen=True, kw_only=True, init=False, repr=False, eq=False)
class CraneSettings:
    opening_width: float | None = _setting(
        "Opening width (m)",
        "positive",
        "One pallet's opening along the aisle, steel included, in metres.",
        in_vain=_systems_have_their_own,
    )
    opening_height: float | None = _setting(
        "Opening height (m)",
        "positive",
        "From one level to the next, in metres.",
        in_vain=_systems_have_their_own,
    )
    opening_depth: float | None = _setting(
        "Opening depth (m)",
        "positive",
        "From the aisle to the back of the rack (single depth), in metres.",
        in_vain=_systems_have_their_own,
    )
    clear_height: float | None = _setting(
        "Clear height (m)", "positive", "The height that the rack may fill, in metres."
    )
    aisle_width: float | None = _setting(
        "Aisle width (m)",
        "positive",
        "Between two rack faces, in metres.",
        in_vain=_systems_have_their_own,
    )
    speed_along: float | None = _setting(
        "Speed along (m/s)",
        "positive",
        "The crane's speed along the aisle, in metres a second.",
        in_vain=_systems_have_their_own,
    )
    speed_up: float | None = _setting(
        "Speed up (m/s)",
        "positive",
        "The crane's lifting speed, in metres a second.",
        in_vain=_systems_have_their_own,
    )
    throughput: float | None = _setting(
        "Throughput (moves/h)",
        "positive",
        "Optional: the pallets in plus the pallets out that must be moved in an hour.",
    )
    handling_time: float | None = _setting(
        "Handling time (s)",
        "amount",
        "Optional: the seconds to pick up, or to set down, one pallet.",
        in_vain=_systems_have_their_own,
    )
    dual_share: float | None = _setting(
        "Dual share",
        "amount",
        "Optional: the share of moves made in dual commands (store, then fetch). 0.5 is 50%.",
        most=1,
        in_vain=_systems_use_single_commands,
    )
    max_length: float | None = _setting(
        "Max length (m)",
        "positive",
        "Optional: the longest aisle that the site allows, in metres.",
    )
    crane_cost: float | None = _setting(
        "Crane cost",
        "amount",
        "Optional: one crane's cost for the same period as the own cost.",
        in_vain=_systems_have_their_own,
    )
    aisles: int | None = _setting(
        "Aisles",
        "count",
        "Optional: a fixed number of crane aisles. Left out, the fewest that will do.",
        most=10_000,
        in_vain=_no_crane_system,
    )
