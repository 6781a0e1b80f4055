"""Text files: CSV and TSV with whatever separator, and ruled lists."""

import re

from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.files.decoding import as_utf8, lines_of
from storcap_xl.inputs.files.delimited import likeliest_delimiter, read_delimited
from storcap_xl.inputs.files.ruled import read_ruled, without_rules
from storcap_xl.inputs.files.sheet import Sheet
from storcap_xl.inputs.files.to_grid import grid_of
from storcap_xl.inputs.grid import Grid

_SAMPLE = 100_000
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t !#-~])"?[,;\t ]*(?=\n)', re.IGNORECASE)


class TextFile:
    def __init__(self, name: str, content: bytes, encoding: str | None) -> None:
        self.sheet_names = [harmless(name)]
        self.hidden_names: list[str] = []
        self._content, self._encoding = content, encoding

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        return without_rules(grid_of(self.sheet(sheet)))

    def sheet(self, name: str) -> Sheet:
        if self._content.lstrip().startswith(b"%PDF"):
            raise FileError(f"{name} is not a table of text, but a PDF. Export it as CSV or .xlsx")
        data, warnings = as_utf8(name, self._content, self._encoding)
        if 0 in data[:_SAMPLE]:
            raise FileError(f"{name} is not a table of text. Save it as CSV or as .xlsx")
        data = data.replace(b"\0", "\ufffd".encode())  # at which pandas would cut a cell short
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if declared := _SEPARATOR_LINE.match(data):
            data, delimiter = data[declared.end() :], declared[1].decode()
        elif ruled := read_ruled(start := data[:_SAMPLE].decode(errors="ignore"), lines_of(data)):
            return Sheet(ruled[0], name, ruled[1], warnings=warnings)
        else:
            delimiter = likeliest_delimiter(start)
        return Sheet(read_delimited(data, name, delimiter), name, delimiter, warnings=warnings)
