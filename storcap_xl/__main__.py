"""The `storcap` command as a process of its own, which does one thing and ends."""

import gc
import importlib.util
import sys

from storcap_xl.disk.failures import report
from storcap_xl.hosts.blocking import advice_for

_LARGE_BLOCK = 31 << 20  # bytes; past 32 MB, a block has no such effect


def _defer_unused_parts_of_numpy() -> None:
    """SciPy asks numpy for all its parts. These take a tenth of a run to load, for nothing."""
    import numpy

    for part in ("f2py", "fft", "polynomial", "testing"):
        spec = None if f"numpy.{part}" in sys.modules else importlib.util.find_spec(f"numpy.{part}")
        if spec and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, part, module)


def _reuse_freed_memory() -> None:
    """Once glibc has freed one large block, it keeps smaller ones for reuse, and maps fewer pages."""
    import numpy

    numpy.empty(_LARGE_BLOCK, dtype=numpy.uint8)


def _cache_no_cut_modules() -> None:
    """Under a limit on file size, Python would cache a module cut short, and never load it again."""
    if sys.platform != "win32":
        import resource

        if resource.getrlimit(resource.RLIMIT_FSIZE)[0] != resource.RLIM_INFINITY:
            sys.dont_write_bytecode = True


def _hide_matplotlib() -> None:
    """No command draws with it. xlwings would load it if it is installed, and have it list the fonts."""
    sys.modules.setdefault("matplotlib", None)  # type: ignore[arg-type]


def run() -> None:
    _cache_no_cut_modules()
    _hide_matplotlib()
    # Loading makes many objects and no garbage, and to search them takes another tenth.
    gc.disable()
    try:
        _defer_unused_parts_of_numpy()
        _reuse_freed_memory()
        from storcap_xl.cli import main

        gc.freeze()
        gc.set_threshold(100_000)
        gc.enable()
        main()
    except ImportError as error:  # damaged or blocked, which `storcap doctor` cannot get past
        sys.exit(f"{report('storcap', error)}\n{advice_for(str(error))}")
    finally:
        gc.freeze()  # or they would be searched once more on the way out


if __name__ == "__main__":
    run()
