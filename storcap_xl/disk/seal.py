"""A digest inside a file, which shows that StorCap wrote it and that nobody has changed it since.

A file is taken as its named parts: a zipped package has many, and a text is one. Whatever saves a
workbook again rewrites its parts, so a seal that is carried along does not fit them.
"""

import hashlib
import io
import re
import zipfile
from collections.abc import Mapping

Parts = Mapping[str, bytes]

BLANK_SEAL = b"StorCap seal " + b"0" * 32
_SEAL = re.compile(rb"StorCap seal [0-9a-f]{32}")
# The part that holds the seal, and in what form: of a workbook, and of a Calc extension.
_HOLDERS = {
    "docProps/core.xml": b'<dc:identifier xmlns:dc="http://purl.org/dc/elements/1.1/">%s</dc:identifier>',
    "description.xml": b"<!-- %s -->",
}


def _with_seal(part: bytes, seal: bytes) -> bytes:
    """The last seal is the file's own. Any before it are the user's text."""
    *_, last = _SEAL.finditer(part)
    return part[: last.start()] + seal + part[last.end() :]


def _sealed(parts: Parts, holder: str) -> Parts:
    blank = {**parts, holder: _with_seal(parts[holder], BLANK_SEAL)}
    digest = hashlib.sha256()
    for name, part in blank.items():
        digest.update(f"{name} {len(part)} ".encode())
        digest.update(part)
    seal = f"StorCap seal {digest.hexdigest()[:32]}".encode()
    return {**parts, holder: _with_seal(parts[holder], seal)}


def sealed_text(text: bytes) -> bytes:
    """A text that has `BLANK_SEAL` in it, with its digest in that place."""
    return _sealed({"text": text}, "text")["text"]


def parts_of(package: bytes) -> dict[str, bytes]:
    with zipfile.ZipFile(io.BytesIO(package)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def sealed_package(parts: Parts) -> bytes:
    (holder,) = _HOLDERS.keys() & parts.keys()
    start, bracket, end = parts[holder].rpartition(b"</")
    marked = {**parts, holder: start + _HOLDERS[holder] % BLANK_SEAL + bracket + end}
    package = io.BytesIO()
    with zipfile.ZipFile(package, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in _sealed(marked, holder).items():
            archive.writestr(name, part)
    return package.getvalue()


def is_intact(content: bytes) -> bool:
    """Whether sealing a file's content again would leave it as it is."""
    if not content.startswith(b"PK"):
        return bool(_SEAL.search(content)) and sealed_text(content) == content
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            (holder,) = _HOLDERS.keys() & archive.namelist()
            if not _SEAL.search(archive.read(holder)):
                return False  # without unpacking somebody's large workbook
        parts = parts_of(content)
    except Exception:  # a damaged or strange archive fails in many ways, and is kept in each
        return False
    return _sealed(parts, holder) == parts
