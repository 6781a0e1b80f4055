"""The ZIP file that holds a workbook's parts."""

import posixpath
import zipfile
from xml.etree import ElementTree


def linked_parts(package: zipfile.ZipFile, part: str, kind: str = "") -> dict[str, str]:
    """The names of the parts that `part` links to, by each link's id. `kind` ends a link's type."""
    folder, name = posixpath.split(part)
    links = f"{folder}/_rels/{name}.rels"
    if links not in package.namelist():
        return {}
    parts = {}
    for link in ElementTree.fromstring(package.read(links)):
        if link.get("Type", "").endswith(kind):
            path = posixpath.join("/", folder, link.attrib["Target"])
            parts[link.attrib["Id"]] = posixpath.normpath(path)[1:]
    return parts


def tables_of(package: zipfile.ZipFile, sheet_part: str) -> list[bytes]:
    names = linked_parts(package, sheet_part, "/table").values()
    return [package.read(name) for name in names if name in package.namelist()]
