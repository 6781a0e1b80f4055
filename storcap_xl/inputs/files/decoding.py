"""Bytes to text."""

import codecs
import contextlib
import io
import locale
import re
import sys

from storcap_xl.errors import FileError
from storcap_xl.inputs.cells import quoted

_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254"),
    *("cp949", "cp932", "gb18030", "cp950"),
]
_WIDE = ["utf_16_le", "utf_16_be", "utf_32"]
_SAMPLE, _FIRST_LETTERS = 200_000, 100


def decoded(
    name: str, content: bytes, given: str | None = None, declared: str = ""
) -> tuple[str, tuple[str, ...]]:
    """The text, and a warning if its code page is a guess.

    Unicode is known by its bytes. They outrank the user's word, which holds for all files at once,
    and that outranks what the file declares.
    """
    if (text := _as_unicode(content)) is not None:
        return text, ()
    if given:
        return _decoded_as(name, content, given), ()
    with contextlib.suppress(LookupError, ValueError):
        # Pages say Latin-1 and mean Windows' code page, which has the euro sign.
        is_latin_1 = codecs.lookup(declared).name == "iso8859-1"
        return content.decode("cp1252" if is_latin_1 else declared), ()
    from charset_normalizer import from_bytes  # late, since most files are UTF-8

    if 0 in content[:_FIRST_LETTERS]:
        wide = from_bytes(content[:_SAMPLE], cp_isolation=_WIDE).best()
        if not wide:
            raise FileError(f"{name} is not a table of text. Save it as CSV or as .xlsx")
        return _decoded_as(name, content, wide.encoding), ()
    _check_not_spoiled_utf8(name, content)
    # The detector's first choice is often wrong, so it may only bear out what Excel would take.
    own = locale.getencoding() if sys.platform == "win32" else "cp1252"
    sample = b"\n".join([line for line in content.splitlines() if not line.isascii()][:1000])
    matches = from_bytes(sample, cp_isolation=[own, *_CODE_PAGES], preemptive_behaviour=False)
    if not any(own in match.could_be_from_charset for match in matches):
        likeliest = [match.encoding for match in matches][:3]
        raise FileError(_question(name, sample, [*likeliest, own]))
    warning = (
        f"{name} is not Unicode, and was read as {own}. If names look wrong, give the right "
        "code page with --encoding."
    )
    return _decoded_as(name, content, own), (warning,)


def as_utf8(name: str, content: bytes, given: str | None) -> tuple[bytes, tuple[str, ...]]:
    """As `decoded`, for a reader that takes bytes. A long export is mostly ASCII, and needs no copy."""
    if content.isascii() and 0 not in content[:_FIRST_LETTERS]:
        return content, ()
    text, warnings = decoded(name, content, given)
    return text.encode(errors="replace"), warnings


def lines_of(utf8: bytes) -> io.TextIOWrapper:
    return io.TextIOWrapper(io.BytesIO(utf8), "utf-8")


def opening_text(content: bytes) -> str:
    """Enough to tell the format by. Only its ASCII is kept, whatever the encoding."""
    return content[:_SAMPLE].decode("ascii", "ignore").replace("\0", "")


def _as_unicode(content: bytes) -> str | None:
    has_mark = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    with contextlib.suppress(UnicodeError):
        text = content.decode("utf-16" if has_mark else "utf-8-sig")
        if "\0" not in text[:_FIRST_LETTERS]:  # or it is a wider Unicode
            return text
    return None


def _decoded_as(name: str, content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except (ValueError, LookupError):
        raise FileError(
            f"{name} cannot be read as {encoding}. Save it as CSV UTF-8, or give its "
            "encoding with --encoding, such as cp1252 or cp949"
        ) from None


def _question(name: str, sample: bytes, encodings: list[str]) -> str:
    """Each answer shows some letters, and no word, which may be from a hidden column."""
    lines = [f"{name} is not Unicode. Which code page is it in?"]
    for encoding in encodings:
        letters = sorted(set(re.findall(r"[^\W\0-\x7f]", sample.decode(encoding, "ignore"))))
        shown = quoted(" ".join(letters[:: len(letters) // 10 + 1]))
        lines += [f"- It has letters such as {shown}.", f"  Try: --encoding {encoding}"]
    return "\n".join([*lines, "Or open it in Excel, and save it as CSV UTF-8."])


def _check_not_spoiled_utf8(name: str, content: bytes) -> None:
    """In any code page, an item that is spelt both ways would become two."""
    text = content.decode(errors="replace")
    spoiled = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - spoiled
    if sound > 2 * spoiled or content.startswith(codecs.BOM_UTF8):
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise FileError(
            f"{name} is UTF-8, but line {line} has a letter in another encoding. "
            "Retype it, or give --encoding"
        )
