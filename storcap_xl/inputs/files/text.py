"""Text files: CSV and TSV with whatever separator, and ruled lists."""

import csv
import io
import itertools
import re
from collections import Counter
from dataclasses import replace

from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.files.decoding import find_encoding, plain_decoding_errors
from storcap_xl.inputs.files.delimited import read_delimited
from storcap_xl.inputs.files.ruled import read_ruled, without_rules
from storcap_xl.inputs.grid import Grid

_DELIMITERS = "\t;|,"  # on a tie the comma loses, since it may be a decimal comma
_SAMPLE = 200_000


class TextFile:
    def __init__(self, name: str, content: bytes, encoding: str | None) -> None:
        self.sheet_names = [harmless(name)]
        self.hidden_names: list[str] = []
        self._content = content
        self._encoding, self._warnings = (
            (encoding, ()) if encoding else find_encoding(self.sheet_names[0], content)
        )

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        with plain_decoding_errors(sheet, self._encoding):
            return replace(self._read(sheet), warnings=self._warnings)

    def _stream(self) -> io.TextIOWrapper:
        stream = io.TextIOWrapper(io.BytesIO(self._content), self._encoding)
        if stream.read(1) != "\ufeff":
            stream.seek(0)
        return stream

    def _read(self, name: str) -> Grid:
        start = self._stream().read(_SAMPLE).lstrip("\ufeff")
        if "\0" in start or re.match(r"\s*%PDF", start):
            raise FileError(f"{name} is not a table of text. Save it as CSV or as .xlsx")
        declared = re.match(r'"?sep=([^"\n])"?[,;\t ]*\n', start, re.IGNORECASE)
        if not declared and (ruled := read_ruled(start, self._stream(), name)):
            return ruled
        delimiter = declared[1] if declared else _delimiter(start)
        return without_rules(read_delimited(self._stream, name, delimiter, int(bool(declared))))


def _delimiter(start: str) -> str:
    """The separator that cuts the most lines into the same number of fields."""

    def agreement(delimiter: str) -> int:
        reader = csv.reader(io.StringIO(start[:100_000], newline=""), delimiter=delimiter)
        widths = Counter(len(row) for row in itertools.islice(reader, 200) if len(row) > 1)
        return max(widths.values(), default=0)

    best = max(_DELIMITERS, key=agreement)
    return best if agreement(best) else ","
