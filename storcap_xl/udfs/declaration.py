"""Declaring a cell function once. xlwings, the VBA, Calc and the manual all work from this."""

import inspect
import re
from collections.abc import Callable, Mapping
from inspect import Parameter
from typing import Any

from storcap_xl.disk import failures
from storcap_xl.errors import InputError, StorcapError
from storcap_xl.frozen import frozen
from storcap_xl.inputs.cells import shortened
from storcap_xl.inputs.ranges import Range
from storcap_xl.udfs.safe_xlwings import xw

TEXT_LIMIT = 255  # Excel cuts help here, and fails on a longer result

_SHARED_HELP = {
    "bounds": "Each item's stock in pallets: two columns (min, max) or one (max).",
    "lambda1": "The cost of owning one pallet position for one period.",
    "lambda2": "The cost of leasing one overflow position for that period.",
    "alpha0": "How often the warehouse may be short, at most: 0.05 is 5%. Up to 0.5, or none for no limit.",
    "classes": "A number of classes, or shares of the items that add up to 1, or a label for each item.",
    "u_alpha": "How often any one class may be short. Left out, only alpha0 applies.",
    "model": "pallets (the default: a part pallet takes a whole position), exact, or normal (the paper's).",
    "swing": "How far all items rise and fall together, as a standard deviation from 0 to 1. "
    "Left out, 0.1, which is 10%; or 0 if alpha0 is 0.",
}


@frozen
class Argument:
    name: str
    help: str
    optional: bool = False
    repeated: bool = False

    def __post_init__(self) -> None:
        if re.fullmatch(r"[a-z]{1,3}\d+", self.name) or not self.name.isascii():
            raise ValueError(f"{self.name} looks like a cell address, or is not ASCII")
        _check_help(self.help)

    def __str__(self) -> str:
        if self.repeated:
            return f"{self.name}..."
        return f"[{self.name}]" if self.optional else self.name


def _check_help(text: str) -> None:
    if not 0 < len(text) <= TEXT_LIMIT or not text.isascii():  # VBA turns other letters into ?
        raise ValueError(f"help must be 1 to {TEXT_LIMIT} ASCII characters: {text}")


@frozen
class CellFunction:
    name: str
    summary: str
    details: str
    arguments: tuple[Argument, ...]
    example: tuple[Any, ...]
    returns_table: bool
    compute: Callable[..., Any]

    def __post_init__(self) -> None:
        _check_help(self.summary)

    @property
    def syntax(self) -> str:
        return f"{self.name}({', '.join(map(str, self.arguments))})"

    def evaluate(self, *values: Any) -> Any:
        """The result, or a `StorcapError`. An omitted argument is the same as a blank."""
        names = [argument.name for argument in self.arguments]
        if self.arguments[-1].repeated:
            names += names[-1:] * (len(values) - len(names))
        elif any(not Range("", value).blank for value in values[len(names) :]):
            raise InputError(f"too many arguments. It is {self.syntax}")
        values += (None,) * len(names)
        return self.compute(*map(Range, names, values))

    def __call__(self, *values: Any) -> Any:
        """The result, or a refusal as text that starts with its cell error."""
        try:
            result = self.evaluate(*values)
        except StorcapError as error:
            result = f"{error.cell_error} {error}"
        if isinstance(result, list):
            return [[cell and _fitted(cell) for cell in row] for row in result]  # most are empty
        return _fitted(result)

    def for_cell(self, *values: Any) -> Any:
        """As calling it, but a failure of StorCap's own is logged, and told as a refusal is."""
        try:
            return self(*values)
        except Exception as error:
            message = failures.report(self.name, error)
            # A host turns the prefix into a cell error, which only STORCAP_CHECK can explain.
            return _fitted(message if self.name == "STORCAP_CHECK" else f"#VALUE! {message}")


def _fitted(cell: Any) -> Any:
    return shortened(cell, TEXT_LIMIT) if isinstance(cell, str) else cell


FUNCTIONS: dict[str, CellFunction] = {}


def cell_function(
    *example: Any, required: int, table: bool = False, help: Mapping[str, str] | None = None
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Declare a function of `Range` arguments, of which the first `required` must be given.

    Its docstring's first paragraph is the Function Wizard's help; the rest goes to the manual.
    """

    def declare(compute: Callable[..., Any]) -> Callable[..., Any]:
        texts = {**_SHARED_HELP, **(help or {})}
        arguments = tuple(
            Argument(name, texts[name], position >= required, entry.kind is entry.VAR_POSITIONAL)
            for position, (name, entry) in enumerate(inspect.signature(compute).parameters.items())
        )
        summary, _, details = inspect.cleandoc(compute.__doc__ or "").partition("\n\n")
        function = CellFunction(
            compute.__name__, " ".join(summary.split()), details, arguments, example, table, compute
        )
        FUNCTIONS[function.name] = function
        return _for_xlwings(function)

    return declare


def _parameter(argument: Argument) -> Parameter:
    if argument.repeated:
        return Parameter(argument.name, Parameter.VAR_POSITIONAL)
    default = None if argument.optional else Parameter.empty
    return Parameter(argument.name, Parameter.POSITIONAL_OR_KEYWORD, default=default)


def _for_xlwings(function: CellFunction) -> Callable[..., Any]:
    """xlwings reads a signature, and would take type hints for converters: this one has none."""
    signature = inspect.Signature(list(map(_parameter, function.arguments)))

    def udf(*values: Any, **named: Any) -> Any:
        if named:
            bound = signature.bind(*values, **named)
            bound.apply_defaults()
            values = bound.args
        return function.for_cell(*values)

    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__, udf.__annotations__ = function.summary, {}
    udf.__signature__ = signature  # type: ignore[attr-defined]
    for argument in function.arguments:
        # Without err_to_str, an error cell would arrive as a blank.
        udf = xw.arg(argument.name, ndim=2, err_to_str=True, doc=argument.help)(udf)
    # Not call_in_wizard=False: it can leave 0 in the cells as a workbook opens (xlwings issue 1574).
    return xw.func(category="StorCap")(udf)
