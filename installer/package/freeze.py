"""One folder with Python, the libraries, Fleetdesk and its compiled kernels."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import resources
from installer.package.icons import write_icons
from installer.package.paths import CACHE, CHECKOUT, INSTALLER, NOTICES, WORK


def freeze() -> Path:
    """Returns the folder that holds what PyInstaller made."""
    shutil.rmtree(WORK, ignore_errors=True)
    NOTICES.mkdir(parents=True)
    write_icons(WORK)
    _compile_kernels()
    _copy_licence_of_python()
    frozen = WORK / "frozen"
    folders: list[str | Path] = ["--distpath", frozen, "--workpath", WORK / "analysis"]
    _python("-m", "PyInstaller", "--log-level", "WARN", *folders, INSTALLER / "fleetdesk.spec")
    return frozen


def _compile_kernels() -> None:
    """Solving the demo uses them all: those of the roads, the search and the exact cover."""
    environment = {"NUMBA_CPU_NAME": "generic", "FLEETDESK_CACHE": str(CACHE)}
    _python("main.py", "solve", resources.DEMO, "--out", WORK / "solved", **environment)


def _copy_licence_of_python() -> None:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    licence = next(path for folder in folders if (path := Path(folder, "LICENSE.txt")).exists())
    shutil.copyfile(licence, NOTICES / "Python.txt")


def _python(*words: str | Path, **environment: str) -> None:
    print("python", *words, flush=True)
    command = [sys.executable, *map(str, words)]
    subprocess.run(command, check=True, cwd=CHECKOUT, env=os.environ | environment)
