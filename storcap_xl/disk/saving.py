"""Writing a file whole or not at all, and never over somebody's work."""

import contextlib
import errno
import os
import stat
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path

from storcap_xl.disk.permissions import copy_permissions
from storcap_xl.disk.seal import is_intact
from storcap_xl.errors import FileError

_ADVICE: dict[int | None, str] = {
    errno.EACCES: "If it is open in Excel, close it; or choose another folder",
    errno.ENOENT: "Create its folder, or choose another",
    errno.ENOSPC: "Free some disk space, or choose another folder",
    errno.EDQUOT: "Free some disk space, or choose another folder",
    errno.EFBIG: "Raise the limit on the size of a file, or choose another disk",
}


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        advice = _ADVICE.get(error.errno, "Choose another name or folder")
        raise FileError(f"{path} cannot be written ({error.strerror}). {advice}") from None


@contextlib.contextmanager
def _draft_for(path: Path) -> Iterator[tuple[Path, Path]]:
    """An empty file that may take the place of `path`, and that place, which is past any link."""
    with _writing(path):
        target = Path(os.path.realpath(path))
        is_taken = os.path.lexists(target)
        if is_taken:
            mode = target.stat().st_mode
            if not stat.S_ISREG(mode):
                raise FileError(f"{path} is a folder or a device, not a file. Choose another name")
            if not mode & stat.S_IWUSR:  # by the mode, since nothing else stops root
                raise FileError(
                    f"{path} is read-only, so it is kept. Choose another name, or make it writable"
                )
            target.open("r+b").close()  # fails if it is another user's, or open in Excel
        draft = target.with_name(f".{uuid.uuid4().hex}.part")
        draft.touch()
        try:
            if is_taken:
                copy_permissions(target, draft)
            yield draft, target
        finally:
            draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Refuse before the work what `save_bytes` would refuse after it, but for a full disk."""
    with _draft_for(path):
        pass


def _fill(draft: Path, content: bytes) -> None:
    with draft.open("wb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())


def save_bytes(path: Path, content: bytes) -> None:
    """Write beside `path`, then swap, so that any failure leaves an earlier file as it was."""
    with _draft_for(path) as (draft, target):
        _fill(draft, content)
        draft.replace(target)


def save_copy(path: Path, copy: Path) -> None:
    """Nobody may read the copy who may not read `path`."""
    with _draft_for(copy) as (draft, target):
        copy_permissions(path, draft)
        _fill(draft, path.read_bytes())
        draft.replace(target)


def check_replaceable(path: Path, replace: bool, same_as: bytes = b"") -> None:
    """Refuse a file that may hold somebody's work. One that is empty, or `same_as`, holds none."""
    check_writable(path)
    if replace or not path.exists():
        return
    with _writing(path):
        content = path.read_bytes()
    if content in (b"", same_as) or is_intact(content):
        return
    raise FileError(
        f"{path} is kept, since it may hold your work: it has been changed, or it was written by "
        "another program or an older StorCap. Choose another name, or add --replace to write over it"
    )


def make_folder(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(
            f"the folder {folder} cannot be made ({error.strerror}). Choose another"
        ) from None
    return folder


def unused_name(path: Path, taken: Iterable[str] = ()) -> Path:
    """`path`, or else "name (2).xlsx" and so on: a name that is neither on disk nor `taken`."""
    candidate, number = path, 1
    avoided = {name.casefold() for name in taken}
    while os.path.lexists(candidate) or candidate.name.casefold() in avoided:
        number += 1
        candidate = path.with_stem(f"{path.stem} ({number})")
    return candidate
