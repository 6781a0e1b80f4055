"""What StorCap raises. Every message is written for a planner and says what to do."""


class StorcapError(Exception):
    """Any refusal. A cell shows it as `cell_error`."""

    cell_error = "#VALUE!"


class InputError(StorcapError, ValueError):
    """An input is missing, unreadable or inconsistent."""


class OutOfRangeError(InputError):
    """A number is readable, but the model has no answer for it."""

    cell_error = "#NUM!"


class FileError(StorcapError):
    """A file cannot be read or written."""
