import ast
import functools
import graphlib
import inspect
import pkgutil
import subprocess
import sys

import pytest

from storcap_xl.udfs import FUNCTIONS
from tests.conftest import ROOT

PACKAGE = ROOT / "storcap_xl"
# Each part may import from those before it.
LAYERS = [
    *("errors", "frozen", "limits", "samples", "disk", "solver", "results", "inputs", "study"),
    *("udfs", "report", "templates", "macros", "api", "hosts", "cli", "__main__"),
]


@functools.cache
def imported(path):
    names = []
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    return names


def outside_imports(folder):
    names = {
        name.split(".")[0] for path in (PACKAGE / folder).rglob("*.py") for name in imported(path)
    }
    return names - sys.stdlib_module_names


def test_imports_run_one_way():
    backwards = []
    for path in set(PACKAGE.rglob("*.py")) - {PACKAGE / "__init__.py"}:
        layer = LAYERS.index(path.relative_to(PACKAGE).parts[0].removesuffix(".py"))
        parts = {name.split(".")[1] for name in imported(path) if name.startswith("storcap_xl.")}
        backwards += [
            f"{path} imports {part}"
            for part in parts - {"__version__"}
            if LAYERS.index(part) > layer
        ]
    assert backwards == []


def inputs_that_import(*modules):
    """The files of the package, as paths within it, that import from any of these."""
    wanted = tuple(f"storcap_xl.inputs.{module}." for module in modules)
    return {
        path.relative_to(PACKAGE).as_posix()
        for path in PACKAGE.rglob("*.py")
        if any(f"{name}.".startswith(wanted) for name in imported(path))
    }


def test_only_guessing_uses_the_vocabulary():
    users = inputs_that_import("guess.vocabulary")
    assert "inputs/guess/headers.py" in users
    assert [path for path in users if not path.startswith("inputs/guess/")] == []
    assert {path.parent.name for path in PACKAGE.rglob("*.toml")} == {"vocabulary"}


@pytest.mark.parametrize(
    ("part", "later"),
    [
        ("files", ("mapping", "build", "checks", "guess")),
        ("mapping", ("build", "checks", "guess")),
        ("build", ("checks", "guess")),
        ("checks", ("guess",)),
    ],
)
def test_the_parts_of_reading_import_one_way(part, later):
    assert (PACKAGE / "inputs" / part).is_dir()
    assert [path for path in inputs_that_import(*later) if path.startswith(f"inputs/{part}/")] == []


def test_no_two_modules_differ_only_by_an_s():
    names = {p.parent.name if p.stem == "__init__" else p.stem for p in PACKAGE.rglob("*.py")}
    assert [name for name in names if f"{name}s" in names] == []


def test_the_solver_needs_only_numpy_and_scipy():
    assert outside_imports("solver") == {"numpy", "scipy", "storcap_xl"}


def test_what_runs_inside_libreoffice_needs_only_libreoffice():
    own = {path.stem for path in (PACKAGE / "hosts/calc/extension").glob("*.py")}
    assert outside_imports("hosts/calc/extension") - own == {"com", "org", "uno", "unohelper"}


def loaded_by_calling(names, first=""):
    """The modules that these cell functions load in a new process, each on its example."""
    script = (
        f"import sys; {first}\n"
        "import xlwings; before = set(sys.modules); from storcap_xl.udfs import FUNCTIONS\n"
        "for name in sys.argv[1:]: FUNCTIONS[name](*FUNCTIONS[name].example)\n"
        "print(*set(sys.modules) - before)"
    )
    return set(subprocess.check_output([sys.executable, "-c", script, *names], text=True).split())


def test_cell_functions_that_read_no_export_need_no_pandas():
    blocked = "sys.modules['pandas'] = None"  # so that to import it fails
    assert "scipy.special" in loaded_by_calling(FUNCTIONS.keys() - {"STORCAP_STUDY"}, blocked)


def test_cell_functions_load_no_extras():
    loaded = loaded_by_calling(FUNCTIONS)
    assert "scipy.special" in loaded
    assert not loaded & {
        "openpyxl",
        "xlsxwriter",
        "python_calamine",
        "selectolax",
        "pyopenvba",
        "typer",
        "rich",
        "scipy.stats",
    }


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_slow_work_shows_progress_on_a_terminal_only():
    import os
    import pty

    script = "import time; from storcap_xl.cli.display import progress\n"
    script += "with progress('Reading'): time.sleep(2)"
    ours, theirs = pty.openpty()
    subprocess.run(
        [sys.executable, "-c", script],
        stderr=theirs,
        env={**os.environ, "TERM": "xterm"},
        check=True,
    )
    assert b"Reading" in os.read(ours, 65536)
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stderr == b""


def study_imports():
    """Each module of `study/`, and those of them that it names, even late or for type checking."""
    paths = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (PACKAGE / "study").rglob("*.py")
    }
    return {
        module: {name if name in paths else name.rpartition(".")[0] for name in imported(path)}
        & paths.keys()
        for module, path in paths.items()
    }


def test_no_import_of_a_study_runs_in_a_circle():
    graph = study_imports()
    assert "storcap_xl.study.one_zone" in graph["storcap_xl.study.warehouse"]
    in_order = list(graphlib.TopologicalSorter(graph).static_order())
    assert in_order.index("storcap_xl.study.warehouse") < in_order.index("storcap_xl.study")


def test_sections_take_no_function_from_the_solver():
    names = {name for path in (PACKAGE / "study/sections").glob("*.py") for name in imported(path)}
    taken = [pkgutil.resolve_name(name) for name in names if name.startswith("storcap_xl.solver.")]
    assert taken
    assert [one for one in taken if inspect.isfunction(one)] == []
