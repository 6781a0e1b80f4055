"""The load that each row's Ti and Hi, or else its carton, gives a pallet."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from storcap_xl.frozen import frozen
from storcap_xl.inputs.build.carton_figures import CartonFigures
from storcap_xl.inputs.cells import listed
from storcap_xl.inputs.doubts import Answer, Doubt
from storcap_xl.inputs.roles import CASE_SIDES
from storcap_xl.inputs.settings import Settings
from storcap_xl.solver.arrays import Flags, Floats
from storcap_xl.solver.cartons.stack import pallet_named, ti_of, within_the_limits

# Past these, a figure is surely in another unit.
_SHORTEST_CARTON, _THINNEST_CARTON = 0.05, 0.005  # metres: its longest side, and any side
_DENSEST, _LIGHTEST = 12_000, 1  # kg a cubic metre: more than lead, and less than air
_MOST_IN_A_COUNT = 10_000  # of Ti or of Hi
_HEAVY_LOAD = 1_500  # kg, the safe load of a euro pallet
_MANY_CARTONS = 5_000


@frozen
class Obstacle:
    """Why some rows give no load."""

    rows: Flags
    reason: Callable[[int], str]  # for one of them
    lacks_a_setting: bool = False
    doubt: Doubt | None = None  # whose answer would remove it


@dataclass
class Stacks:
    """An entry for each row. Ti and Hi are NaN where it gives no load."""

    ti: Floats
    hi: Floats
    by_carton: Flags  # whether either was worked out
    heeded: dict[str, Flags]  # the rows that each setting was used for
    obstacles: list[Obstacle] = field(default_factory=list)  # a row is in one at most
    cautions: dict[str, Flags] = field(default_factory=dict)  # what to warn of, for which rows


def stacks_of(figures: CartonFigures, wanted: Flags) -> Stacks:
    """Only the `wanted` rows are worked out. A Ti or a Hi that is given stands."""
    settings = figures.sheet.settings
    lacks_ti, lacks_hi = ~figures.filled("ti"), ~figures.filled("hi")
    has_a_side = np.any([figures.filled(side) for side in CASE_SIDES], axis=0)
    rows = wanted & (has_a_side | ~lacks_ti | ~lacks_hi)
    needs = {
        "ti": rows & ~(lacks_ti & has_a_side),
        "hi": rows & ~(lacks_hi & has_a_side),
        "case_length": rows & has_a_side & lacks_ti,
        "case_width": rows & has_a_side & lacks_ti,
        "case_height": rows & has_a_side & lacks_hi,
    }
    weighed = needs["case_height"] & figures.filled("case_weight")
    needs["case_weight"] = weighed & (settings.stack_weight is not None)
    stacks = Stacks(
        ti=figures["ti"].copy(),
        hi=figures["hi"].copy(),
        by_carton=needs["case_length"] | needs["case_height"],
        heeded={
            "pallet": needs["case_length"],
            "stack_height": needs["case_height"],
            "stack_weight": needs["case_weight"],
        },
    )

    def stop(obstacles: Iterable[Obstacle]) -> None:
        for obstacle in obstacles:
            if (stopped := obstacle.rows & rows).any():
                rows[stopped] = False
                stacks.obstacles.append(replace(obstacle, rows=stopped))

    stop(_missing_settings(settings, needs))
    stop(_unusable_figures(figures, needs))
    stop(_too_small(figures, needs))
    stop(_lay_out(figures, stacks, rows & needs["case_length"]))
    stop(_of_no_real_weight(figures, needs["case_weight"]))
    stop(_pile_up(figures, stacks, rows & needs["case_height"]))
    stacks.ti[~rows] = stacks.hi[~rows] = np.nan
    stacks.cautions |= _cautions(figures, stacks)
    return stacks


def how_to_stack(settings: Settings) -> str:
    """What must still be given for cartons to be stacked, as the end of a sentence."""
    steps = []
    if settings.pallet is None:
        steps.append(f"{settings.advice('pallet', 'euro')} (or uk, us, or metres such as 1.1x1.1)")
    if settings.stack_height is None:
        steps.append(
            f"{settings.advice('stack_height', '1.5')} (or however many metres the goods may be high)"
        )
    return ", and ".join(steps)


def _missing_settings(settings: Settings, needs: dict[str, Flags]) -> Iterable[Obstacle]:
    missing = [key for key in ("pallet", "stack_height") if getattr(settings, key) is None]
    reason = f"it has no pallet size, and its carton needs {' and '.join(map(settings.name_of, missing))}"
    for key, role in (("pallet", "case_length"), ("stack_height", "case_height")):
        if key in missing:
            yield Obstacle(needs[role], lambda _: reason, lacks_a_setting=True)


def _at_cell(figures: CartonFigures, role: str, rows: Flags, why: str) -> Obstacle:
    return Obstacle(rows, lambda row: figures.cell(role, row) + why)


def _unusable_figures(figures: CartonFigures, needs: dict[str, Flags]) -> Iterable[Obstacle]:
    for role, needed in needs.items():
        why = ", which is no plain number. Mend it, or say what the decimal mark is"
        if role not in figures.sheet.columns:
            like = "8x5" if role in ("ti", "hi") else "40x30x25"
            why = f", but must be like {like}. Mend it, or say what the decimal mark is"
        yield _at_cell(figures, role, needed & figures.unreadable[role], why)
    for role, needed in needs.items():
        yield _at_cell(figures, role, needed & ~figures.filled(role), ", but is needed")
    for role in ("ti", "hi"):
        is_odd = (figures[role] != np.rint(figures[role])) | (figures[role] > _MOST_IN_A_COUNT)
        why = f", but must be a whole number up to {_MOST_IN_A_COUNT:,}"
        yield _at_cell(figures, role, needs[role] & is_odd, why)
    for roles in (CASE_SIDES, ("case_weight",)):
        lacking = [role for role in roles if (needs[role] & figures.unitless[role]).any()]
        if lacking:
            rows = np.any([needs[role] & figures.unitless[role] for role in lacking], axis=0)
            yield Obstacle(
                rows, lambda _: "its carton has no unit", doubt=_which_unit(figures, lacking)
            )


def _which_unit(figures: CartonFigures, roles: list[str]) -> Doubt:
    sheet = figures.sheet
    columns = sorted({figures.columns[role] for role in roles})
    answers = []
    units = ["kg", "lb", "g"] if roles == ["case_weight"] else ["cm", "mm", "in", "m"]
    for unit in units:
        options = [sheet.option(sheet.meanings[column].role, column, unit) for column in columns]
        answers.append(Answer(f"The unit is {'the inch' if unit == 'in' else unit}", options))
    titles = listed([sheet.title(column) for column in columns])
    return Doubt(
        f"what unit {'are' if len(columns) > 1 else 'is'} {titles} in? No header says.",
        answers,
        about=sheet.about(*columns),
    )


def _too_small(figures: CartonFigures, needs: dict[str, Flags]) -> Iterable[Obstacle]:
    longest = np.fmax.reduce([figures[side] for side in CASE_SIDES])
    why = ", which is too small for a carton. Check its unit"
    for side in CASE_SIDES:
        is_too_small = (figures[side] < _THINNEST_CARTON) | (longest < _SHORTEST_CARTON)
        yield _at_cell(figures, side, needs[side] & is_too_small, why)


def _of_no_real_weight(figures: CartonFigures, rows: Flags) -> Iterable[Obstacle]:
    densities = figures["case_weight"] / np.prod([figures[side] for side in CASE_SIDES], axis=0)
    for is_wrong, than in (
        (densities > _DENSEST, "heavier than lead"),
        (densities < _LIGHTEST, "lighter than air"),
    ):
        why = f", which makes the carton {than}. Check the units"
        yield _at_cell(figures, "case_weight", rows & is_wrong, why)


def _lay_out(figures: CartonFigures, stacks: Stacks, rows: Flags) -> Iterable[Obstacle]:
    if not rows.any():
        return
    pallet = pallet_named(figures.sheet.settings.required("pallet"))
    lengths, widths = figures["case_length"], figures["case_width"]
    stacks.ti[rows] = ti_of(lengths[rows], widths[rows], pallet)

    def too_large(row: int) -> str:
        role = "case_length" if lengths[row] >= widths[row] else "case_width"
        return (
            f"{figures.cell(role, row)}, and a carton of {lengths[row]:.3g} by {widths[row]:.3g} m "
            f"does not fit on a pallet of {pallet[0]:.3g} by {pallet[1]:.3g} m. Check its unit, or "
            "give its pallet size"
        )

    yield Obstacle(rows & (stacks.ti == 0), too_large)


def _pile_up(figures: CartonFigures, stacks: Stacks, rows: Flags) -> Iterable[Obstacle]:
    if not rows.any():
        return
    settings, full_layers = figures.sheet.settings, stacks.ti.copy()
    height, weight = settings.required("stack_height"), settings.stack_weight
    heights, weights = figures["case_height"][rows], figures["case_weight"][rows]
    stacks.ti[rows], stacks.hi[rows] = within_the_limits(
        stacks.ti[rows], heights, weights, height, weight
    )
    advice = "Check its unit, or give its pallet size"
    why = f", which is over the stack weight of {weight or 0:g} kg. {advice}"
    yield _at_cell(figures, "case_weight", rows & (stacks.ti == 0), why)
    why = f", which is over the stack height of {height:g} m. {advice}"
    yield _at_cell(figures, "case_height", rows & (stacks.hi == 0), why)
    caution = "A full layer would pass the stack weight, so a part of one is a pallet's load"
    stacks.cautions[caution] = rows & (stacks.ti < full_layers)


def _cautions(figures: CartonFigures, stacks: Stacks) -> dict[str, Flags]:
    settings, cartons = figures.sheet.settings, stacks.ti * stacks.hi
    stacked, weights = stacks.heeded["stack_height"], figures["case_weight"]
    found = {
        f"Over {_MANY_CARTONS:,} cartons go on a pallet, so check the unit of their size": (
            stacks.by_carton & (cartons > _MANY_CARTONS)
        )
    }
    if settings.stack_weight is None:
        caution = (
            f"A pallet's load weighs over {_HEAVY_LOAD:,} kg. Check the units, or "
            f"{settings.advice('stack_weight', '1000')} or whatever it may weigh"
        )
        found[caution] = stacked & (cartons * weights > _HEAVY_LOAD)
    elif stacks.heeded["stack_weight"].any():
        caution = "The carton has no weight, so only the stack height limits its layers"
        found[caution] = stacked & np.isnan(weights)
    return found
