"""Whether a text is markup, and of which kind."""

import re
from typing import Literal

_MAIL_HEADERS = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*)+")
_MIME = re.compile(r"^(?:MIME-Version: *1|Content-Type: *multipart/)", re.I | re.M)
_PROLOG = re.compile(r"(?:\s+|<\?.*?\?>|<!--.*?-->)*+", re.S)
_FIRST_TAG = re.compile(r"<(?:!doctype\s+)?([a-z_][\w:.-]*)(?=[\s/>\[])", re.I)
_HTML_TAG = re.compile(r"<(?:html|body|frameset|table|t[rdh])[\s>]", re.I)
_TABLE = re.compile(r"<table\b[^<>]*>\s*<(?:tr|thead|tbody|col|caption)", re.I)


def markup_kind(start: str) -> Literal["archive", "html", "xml"] | None:
    """Of the file that begins with `start`."""
    start = start.lstrip()
    if (headers := _MAIL_HEADERS.match(start)) and _MIME.search(headers[0]):
        return "archive"
    prolog = _PROLOG.match(start)
    tag = _FIRST_TAG.match(start, prolog.end() if prolog else 0)
    if not tag:
        # A title may come before a table, but a CSV file may hold a table in one of its cells.
        table = _TABLE.search(start, 0, 2000)
        return "html" if table and not re.search("[,;|\t]", start[: table.start()]) else None
    if tag[1].rpartition(":")[2] == "Workbook":
        return "xml"
    if tag[1].lower() in ("html", "head", "meta", "style") or _HTML_TAG.search(start):
        return "html"
    # A CSV file's first header may be in angle brackets, but is never closed.
    return "xml" if re.search(r"<[?!/]|/>", start) else None
