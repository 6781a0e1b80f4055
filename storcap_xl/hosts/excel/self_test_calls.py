"""What the add-in's self-test asks of the server, because VBA cannot do it."""

import os
import zipfile

from storcap_xl.udfs.safe_xlwings import xw


@xw.sub
def count_links(path):  # type: ignore[no-untyped-def]  # xlwings takes hints for converters
    """How many other files a saved workbook links to. Excel stores an add-in's path as such a link."""
    with zipfile.ZipFile(path) as package:
        return sum(name.startswith("xl/externalLinks/externalLink") for name in package.namelist())


@xw.sub
def process_id():  # type: ignore[no-untyped-def]
    return os.getpid()


@xw.sub
def end_process():  # type: ignore[no-untyped-def]
    """At once, as the Task Manager would."""
    os._exit(0)
