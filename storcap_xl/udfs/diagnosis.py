"""The cell function that explains the others' errors."""

from storcap_xl.errors import StorcapError
from storcap_xl.inputs.ranges import Range
from storcap_xl.udfs.declaration import FUNCTIONS, cell_function


@cell_function(
    "STORCAP_SIZE",
    [[0, 100], [5, 3]],
    1,
    4,
    0.05,
    required=1,
    help={
        "name": 'The function to check, such as "STORCAP_SIZE" or "SIZE".',
        "arguments": "The arguments that you gave that function, in the same order.",
    },
)
def STORCAP_CHECK(name: Range, *arguments: Range) -> str:
    """OK, or why a StorCap function refuses these arguments.

    A cell error cannot carry a message. Put this beside a formula that shows one.
    """
    try:
        asked = name.text().upper().removeprefix("=").removeprefix("STORCAP_")
        if f"STORCAP_{asked}" not in FUNCTIONS or asked == "CHECK":
            known = ", ".join(sorted(key.removeprefix("STORCAP_") for key in FUNCTIONS))
            return f"'{name.text()[:20]}' is no StorCap function. Give one of: {known.replace('CHECK, ', '')}"
        FUNCTIONS[f"STORCAP_{asked}"].evaluate(*(argument.raw for argument in arguments))
    except StorcapError as error:
        return str(error)
    return "OK"
