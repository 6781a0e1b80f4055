"""CSV and TSV files, in whatever encoding and with whatever separator."""

import _csv
import codecs
import csv
import io
import itertools
import re
from collections import Counter
from dataclasses import replace

from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import harmless
from storcap_xl.inputs.files.splitting import split_text
from storcap_xl.inputs.grid import Grid

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1253",
    "cp1254",
    "cp932",
    "gb18030",
    "cp949",
    "cp950",
]
_DELIMITERS = "\t;|,"  # on a tie the comma loses, since it may be a decimal comma
_SAMPLE = 200_000


class TextFile:
    def __init__(self, name: str, content: bytes, encoding: str | None) -> None:
        self.sheet_names = [harmless(name)]
        self._content = content
        self._warnings: tuple[str, ...] = ()
        self._encoding = encoding or _marked_encoding(content)
        if self._encoding is None:
            _check_not_spoiled_utf8(self.sheet_names[0], content)
            self._encoding = _code_page(content)
            self._warnings = (
                f"{self.sheet_names[0]} is not Unicode, and was read as {self._encoding}. If names "
                "look wrong, give the right code page with --encoding.",
            )

    def grid(self, sheet: str, formulas_as_blank: tuple[str, ...] = ()) -> Grid:
        try:
            stream = io.TextIOWrapper(io.BytesIO(self._content), self._encoding)
            start = stream.read(_SAMPLE).lstrip("\ufeff")
            if "\0" in start or re.match(r"\s*(%PDF|<\?xml|<html|<!doctype|<table)", start, re.I):
                raise FileError(f"{sheet} is not a table of text. Save it as CSV or as .xlsx")
            declared = re.match(r'"?sep=([^"\n])"?[,;\t ]*\n', start, re.IGNORECASE)
            delimiter = declared[1] if declared else _delimiter(start)
            stream.seek(0)
            if stream.read(1) != "\ufeff":
                stream.seek(0)
            if declared:
                stream.readline()
            # The sep= line stays as an empty row, so that row numbers match the file's lines.
            skipped = int(bool(declared))
            if b'"' in self._content or not delimiter.isascii():
                grid = _read_quoted(stream, sheet, delimiter, skipped)
            else:
                grid = Grid.of_chunks(split_text(stream, delimiter, skipped), sheet, delimiter)
            return replace(grid, warnings=self._warnings)
        except (UnicodeError, LookupError):
            raise FileError(
                f"{sheet} cannot be read as {self._encoding}. Save it as CSV UTF-8, or give its "
                "encoding with --encoding, such as cp1252 or cp949"
            ) from None


def _reader(stream: io.TextIOWrapper, delimiter: str) -> "_csv.Reader":
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=delimiter != " ")


def _read_quoted(stream: io.TextIOWrapper, name: str, delimiter: str, skipped: int) -> Grid:
    reader = _reader(stream, delimiter)
    try:
        grid = Grid.of(itertools.chain([[]] * skipped, reader), name, delimiter)
    except csv.Error:
        raise FileError(
            f'{name} cannot be read near line {reader.line_num}: a quote (") is left open, or '
            "it is not a table. Mend that line, or save the file again as CSV"
        ) from None
    if reader.line_num + skipped > len(grid.codes):
        _check_quotes(stream, grid)
    return grid


def _check_quotes(stream: io.TextIOWrapper, grid: Grid) -> None:
    """A cell may hold a line break, but a stray quote must not swallow the rows below it."""
    stream.seek(0)
    reader = _reader(stream, grid.delimiter)
    line = 1
    for row in reader:
        for cell in row if reader.line_num > line else ():
            later_lines = cell.splitlines()[1:]
            if any(
                part.count(grid.delimiter) >= max(grid.codes.shape[1] - 1, 1)
                for part in later_lines
            ) or (later_lines and grid.codes.shape[1] == 1):
                raise FileError(
                    f'{grid.name}, line {line}: a quote (") is left open, and swallows the rows '
                    "below it. Close or remove it"
                )
        line = reader.line_num + 1


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    if start.count(0) > len(start) / 5:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8" if content.isascii() or _decoded(content, "utf-8") is not None else None


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return None


def _check_not_spoiled_utf8(name: str, content: bytes) -> None:
    text = content.decode(errors="replace")
    spoiled = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) - spoiled > 2 * spoiled:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise FileError(
            f"{name} is UTF-8, but line {line} has a letter in another encoding. "
            "Retype it, or give --encoding"
        )


def _code_page(content: bytes) -> str:
    """Statistical detection fails on a few short names, so the plain cases come first."""
    words = b" ".join(dict.fromkeys(re.findall(rb"[\x80-\xff][\x40-\xff]*", content)))
    korean = _decoded(words, "euc-kr")
    if korean and re.search("[가-힣]{2}", korean) and not re.search("[\u3040-\u9fff]", korean):
        return "cp949"
    if re.search("[ぁ-ヶ]{3}", _decoded(words, "cp932") or ""):
        return "cp932"
    if not re.search(rb"[\x80-\xff]{4}", words) and _decoded(words, "cp1252") is not None:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(words[:_SAMPLE], cp_isolation=_CODE_PAGES, threshold=1).best()
    return best.encoding if best else "cp1252"


def _delimiter(start: str) -> str:
    """The separator that cuts the most lines into the same number of fields."""

    def agreement(delimiter: str) -> int:
        reader = csv.reader(io.StringIO(start[:100_000], newline=""), delimiter=delimiter)
        widths = Counter(len(row) for row in itertools.islice(reader, 200) if len(row) > 1)
        return max(widths.values(), default=0)

    best = max(_DELIMITERS, key=agreement)
    return best if agreement(best) else ","
