"""xlwings' real Windows code, loaded on any system with only COM replaced by mocks."""

import atexit
import contextlib
import ctypes
import datetime as dt
import functools
import importlib
import sys
from unittest import mock

import xlwings as xw

OMITTED = -2147352572


def error_cell(number):
    """What COM sends for Excel's error of that number, such as 2042 for #N/A."""
    return -2146828288 + number


def _mock_com():
    names = ["pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui"]
    names += ["win32process", "win32timezone", "win32com", "win32com.client", "win32com.server"]
    names += [f"win32com.server.{part}" for part in ("dispatcher", "policy", "util")]
    modules = {name: mock.MagicMock(name=name, __file__=name) for name in names}
    for name, module in modules.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(modules[parent], child, module)
    modules["pywintypes"].configure_mock(
        TimeType=type("TimeType", (dt.datetime,), {}), com_error=OSError, IID=str
    )
    modules["win32timezone"].TimeZoneInfo.utc.return_value = dt.UTC
    modules["win32com.server.util"].unwrap.side_effect = ValueError
    modules["win32com.client"].configure_mock(
        CDispatch=type("CDispatch", (), {}),
        DispatchBaseClass=type("DispatchBaseClass", (), {}),
    )
    sys.modules.update(modules)
    with mock.patch.multiple(
        ctypes, create=True, **dict.fromkeys(("oledll", "windll", "PyDLL"), mock.MagicMock())
    ):
        windows = importlib.import_module("xlwings._xlwindows")
        importlib.import_module("xlwings.com_server")
    atexit.unregister(windows.cleanup)
    xw.engines.add(xw.Engine(impl=windows.engine))
    for name in names:  # other libraries must not take this for Windows
        del sys.modules[name]


@functools.cache
def _decorated_udfs():
    """Second copies of our decorated modules, imported while xlwings' decorators are the real ones."""
    if sys.platform != "win32":
        _mock_com()
    udfs = importlib.import_module("xlwings.udfs")
    decorated = ("storcap_xl.udfs", "storcap_xl.hosts.excel.buttons")
    for name in decorated:
        importlib.import_module(name)
    plain = {name: module for name, module in sys.modules.items() if name.startswith(decorated)}
    with mock.patch.multiple(xw, func=udfs.xlfunc, arg=udfs.xlarg, sub=udfs.xlsub):
        for name in plain:
            del sys.modules[name]
        copies = [udfs.get_udf_module(name, None) for name in decorated]
    for name, module in plain.items():
        parent, _, child = name.rpartition(".")
        sys.modules[name] = module
        setattr(plain.get(parent) or sys.modules[parent], child, module)
    return copies[0]


@contextlib.contextmanager
def _windows_engine():
    _decorated_udfs()
    with mock.patch.object(xw.engines, "active", xw.engines["excel"]):
        yield


def udf_module():
    return _decorated_udfs()


def call_udf(name, *arguments, module="storcap_xl.udfs"):
    with _windows_engine():
        return (
            sys.modules["xlwings.com_server"]
            .XLPython()
            .CallUDF(module, name, arguments, None, None)
        )
