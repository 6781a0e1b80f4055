"""A private LibreOffice with StorCap installed, which leaves the user's own untouched."""

import contextlib
import json
import os
import subprocess
import sys
import threading
import uuid
from pathlib import Path

from storcap_xl.hosts.calc.setup import OLDEST_VERSION, Office

STEP_SECONDS = 90


def private_environment(folder):
    """LibreOffice takes its profile, and root's "shared" extensions, from these variables."""
    (folder / "home").mkdir(parents=True)
    return {
        **os.environ,
        **dict.fromkeys(("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"), str(folder / "home")),
        "UserInstallation": (folder / "profile").as_uri(),
        "UNO_SHARED_PACKAGES": (folder / "shared").as_uri(),
        "UNO_SHARED_PACKAGES_CACHE": (folder / "shared/cache").as_uri(),
    }


def storcap(environment, *arguments):
    command = [sys.executable, "-m", "storcap_xl", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600)


def uno_python():
    """A Python that can import uno, if there is a LibreOffice new enough."""
    office = Office.find()
    if office is None or office.version() < OLDEST_VERSION:
        return None
    for python in (
        office.folder / "python",
        office.folder / "python.exe",
        Path("/usr/bin/python3"),
    ):
        if (
            python.exists()
            and not subprocess.run([python, "-c", "import uno"], capture_output=True).returncode
        ):
            return python
    return None


class Calc:
    """Each method of driver.Driver, with a time limit: a dialog would wait for ever."""

    def __init__(self, driver, home):
        self._driver, self.home = driver, home

    def __getattr__(self, method):
        def call(*arguments):
            watchdog = threading.Timer(STEP_SECONDS, self._driver.kill)
            watchdog.start()
            try:
                print(
                    json.dumps([method, *arguments], default=str),
                    file=self._driver.stdin,
                    flush=True,
                )
                reply = json.loads(
                    self._driver.stdout.readline() or '{"error": "Calc hung or died"}'
                )
            finally:
                watchdog.cancel()
            assert "error" not in reply, reply["error"]
            return reply["result"]

        return call


@contextlib.contextmanager
def running_calc(folder, python, with_dialogs=False, with_storcap=True):
    """Headless, it cancels every dialog. Otherwise it has windows, on a screen that is only in memory."""
    environment, options = private_environment(folder), ["--headless"]
    if with_dialogs:
        environment["SAL_USE_VCLPLUGIN"], options = "svp", ["--nologo", "--nodefault"]
    if with_storcap:
        installed = storcap(environment, "install")
        assert "Calc: installed" in installed.stdout, installed.stdout + installed.stderr
    pipe = uuid.uuid4().hex
    command = [
        Office.find().program("soffice"),
        *options,
        "--norestore",
        f"--accept=pipe,name={pipe};urp;",
    ]
    quiet = dict.fromkeys(("stdout", "stderr"), subprocess.DEVNULL)
    # As from a desktop: LibreOffice's Python crashes if a virtual environment's comes first.
    folders = environment["PATH"].split(os.pathsep)
    environment["PATH"] = os.pathsep.join(
        f for f in folders if not Path(f, "../pyvenv.cfg").exists()
    )
    office = subprocess.Popen(command, env=environment, start_new_session=True, **quiet)
    script = [python, "-B", Path(__file__).with_name("driver.py"), pipe]
    try:
        with subprocess.Popen(
            script, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        ) as driver:
            yield Calc(driver, folder / "home")
    finally:
        if hasattr(os, "killpg"):
            os.killpg(office.pid, 9)  # with soffice.bin and the worker
        else:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(office.pid)], **quiet)
        office.wait()
