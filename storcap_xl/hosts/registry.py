"""Reading Windows' registry, which is where a PC shows its policies."""

import sys

MACHINE, USER = "HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER"


def values_of(root: str, key: str) -> dict[str, str]:
    """A key's values as text, by their names in lower case. Empty if this user cannot read it."""
    if sys.platform != "win32":
        return {}
    import winreg

    try:
        with winreg.OpenKey(getattr(winreg, root), key) as opened:
            _, count, _ = winreg.QueryInfoKey(opened)
            entries = [winreg.EnumValue(opened, index) for index in range(count)]
    except OSError:
        return {}
    return {name.lower(): str(value).strip() for name, value, _ in entries}
