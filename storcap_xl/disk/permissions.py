"""Who may read and write a file."""

import contextlib
import os
import shutil
import sys
from pathlib import Path

_ACCESS_LIST = 4  # Windows's DACL_SECURITY_INFORMATION
_LARGEST_LIST = 1 << 17  # bytes


def copy_permissions(source: Path, target: Path) -> None:
    """As far as the disk has permissions, and this user may give them."""
    if sys.platform == "win32":
        import ctypes

        windows, size = ctypes.windll.advapi32, ctypes.byref(ctypes.c_ulong())
        rights = ctypes.create_string_buffer(_LARGEST_LIST)
        if windows.GetFileSecurityW(str(source), _ACCESS_LIST, rights, len(rights), size):
            windows.SetFileSecurityW(str(target), _ACCESS_LIST, rights)
    else:
        status = source.stat()
        with contextlib.suppress(OSError):
            os.chown(target, -1, status.st_gid)
            os.chown(target, status.st_uid, -1)  # only root may
        with contextlib.suppress(OSError):
            shutil.copystat(source, target)  # the mode, and on Linux any access list
