"""Several files as the sheets of one export, such as a stock list for each day."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from storcap_xl import limits
from storcap_xl.errors import FileError, InputError
from storcap_xl.inputs.cells import harmless, listed, quoted
from storcap_xl.inputs.files import Source, open_sheets
from storcap_xl.inputs.grid import Grid
from storcap_xl.inputs.words import values_meant
from storcap_xl.results.wording import counted

_SUFFIXES = [
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".xlsb",
    ".ods",
    ".htm",
    ".html",
    ".mht",
    ".mhtml",
    ".xml",
]


class Folder:
    """Each file stands for a sheet, under its own name."""

    def __init__(
        self, files: Sequence[Source], encoding: str | None, sheets: Sequence[str]
    ) -> None:
        """`sheets` may name the sheet to read in each workbook. Otherwise it is the first."""
        names = [harmless(file.name) for file in files]
        if len(set(names)) < len(names):
            names = [harmless(str(file) if isinstance(file, Path) else file.name) for file in files]
        if len(set(names)) < len(names):
            raise InputError("a file is given twice. Give each only once")
        self._files, self._encoding = dict(zip(names, files, strict=True)), encoding
        self._sheet = next((name for name in sheets if not values_meant(name, names)), None)

    @property
    def sheet_names(self) -> list[str]:
        return list(self._files)

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        sheets = open_sheets(self._files[sheet], self._encoding)
        visible = [name for name in sheets.sheet_names if name not in sheets.hidden_names]
        names = visible or sheets.sheet_names[:1]
        if self._sheet is not None:
            names = values_meant(self._sheet, sheets.sheet_names)
        if not names:
            raise InputError(
                f"{sheet} has no sheet {quoted(self._sheet or '')}. It has {listed(visible)}"
            )
        grid = sheets.grid(names[0])
        if len(names) > 1:
            note = f"Only the sheet '{names[0]}' was read, not {listed(names[1:])}. Choose with --sheet."
            grid = replace(grid, warnings=(*grid.warnings, note))
        if hidden := len(set(sheets.hidden_names) - {names[0]}):
            note = f"Not read: {counted(hidden, 'hidden sheet')} in a file."
            grid = replace(grid, warnings=(*grid.warnings, note))
        return grid


def files_in(paths: Sequence[Source], others: Sequence[Path]) -> tuple[list[Source], list[str]]:
    """The data files named or in the folders named, but for `others`; and a warning of the rest."""
    files: list[Source] = []
    passed_over = []
    for path in paths:
        try:
            inside = sorted(path.iterdir()) if isinstance(path, Path) and path.is_dir() else None
        except OSError as error:
            raise FileError(f"{path} cannot be read ({error.strerror})") from None
        for file in inside or ():
            if file.name.startswith((".", "~$")) or file.resolve() in map(Path.resolve, others):
                continue
            if file.is_file() and file.suffix.lower() in _SUFFIXES:
                files.append(file)
            else:
                passed_over.append(harmless(file.name))
        if inside is None:
            files.append(path)
    if not files:
        raise FileError(f"{paths[0]} has no CSV files or workbooks. Check the folder")
    limits.check_count(len(files), limits.PERIODS, "files", "Keep one for each week")
    limits.check_count(
        sum(file.stat().st_size for file in files if isinstance(file, Path) and file.is_file()),
        limits.FILE_BYTES,
        "bytes in these files",
        "Keep one for each week, or leave out the columns that are not needed",
    )
    return files, [f"Not read: {listed(passed_over)}."] if passed_over else []
