"""What goes into the app and what stays out, for `fleetdesk.spec`."""

import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.request import urlopen

from PyInstaller.utils.hooks import collect_dynamic_libs, collect_submodules, copy_metadata

from engine.notices import libraries
from installer.package.paths import CACHE, CHECKOUT, NOTICES

#: As PyInstaller lists a file: its name in the app, where it comes from, and its kind.
Entry = tuple[str, str, str]

#: Libraries import these if they find them, as they may in a developer's environment.
LEFT_OUT = [
    *("_pytest", "hypothesis", "mypy", "pip", "pytest", "setuptools", "tkinter"),
    *("bokeh", "dask", "distributed", "fsspec", "jinja2", "matplotlib", "PIL", "psutil", "yaml"),
    *("cryptography", "httpx", "playwright", "pygments", "readline", "rich", "curses", "cffi"),
    *("PySide6.QtQml", "PySide6.QtQuick", "PySide6.QtSql", "PySide6.QtDesigner"),
]

#: A desktop need not have these. All else, such as X11, fonts and the C++ library, must match
#: the graphics drivers and settings of the machine that the app runs on.
_LINUX_LIBRARIES_TAKEN = (
    *("libpython", "libbz2", "libcrypto", "libffi", "liblzma", "libsqlite3", "libssl"),
    *("libxcb-cursor", "libxcb-icccm", "libxcb-image", "libxcb-keysyms", "libxcb-render-util"),
    "libxcb-util",
)
_UNUSED_OF_QT = (
    *("translations", "egldeviceintegrations", "EglFS", "EglFs", "libqeglfs", "libqlinuxfb"),
    *("libqminimal", "libqvkkhr", "libqvnc", "libqgtk3", "plugins/generic"),
)


def modules() -> list[str]:
    """Commands, policies and panels are imported by name, which PyInstaller cannot follow."""
    own = [path for top in ("engine", "gui") for path in (CHECKOUT / top).rglob("*.py")]
    names = (".".join(path.relative_to(CHECKOUT).with_suffix("").parts) for path in own)
    others = [*collect_submodules("uvicorn"), "tzdata"]  # A bare system has no time zones.
    return [*(name.removesuffix(".__init__") for name in names), *others]


def kept_as_source() -> dict[str, str]:
    """The cache of kernels is keyed by their text."""
    kernels = (name for name in modules() if "kernels" in name.split("."))
    return dict.fromkeys(["engine.compiled", *kernels], "py")


def binaries() -> list[tuple[str, str]]:
    return collect_dynamic_libs("ortools") if sys.platform == "win32" else []


def data() -> Iterator[tuple[str, str]]:
    files = [*(CHECKOUT / "resources").rglob("*"), *(CHECKOUT / "engine").rglob("*.sql")]
    for file in [*files, *(CHECKOUT / "docs").rglob("*"), CHECKOUT / "LICENSE"]:
        if file.is_file() and file.suffix not in (".py", ".pyc"):
            yield str(file), str(file.parent.relative_to(CHECKOUT))
    yield str(CACHE / "kernels"), "resources/compiled"
    for name in ("fleetdesk", *(library.name for library in libraries())):
        yield from copy_metadata(name)


def needed(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if _is_needed(*entry)]


def _is_needed(name: str, source: str, kind: str) -> bool:
    if "Qt" in name + source and any(unused in name + source for unused in _UNUSED_OF_QT):
        return False
    if _is_of_linux(source, kind):
        return Path(name).name.startswith(_LINUX_LIBRARIES_TAKEN)
    return not name.endswith("direct_url.json")  # It tells where the app was built.


def _is_of_linux(source: str, kind: str) -> bool:
    is_of_python = "site-packages" in source or "lib-dynload" in source
    return sys.platform == "linux" and kind == "BINARY" and not is_of_python


def notices(entries: list[Entry]) -> list[Entry]:
    """Python's licence, and those of the system's libraries among `entries`."""
    for _, source, kind in entries:
        if _is_of_linux(source, kind) and (package := _debian_package(source)):
            shutil.copyfile(f"/usr/share/doc/{package}/copyright", NOTICES / f"{package}.txt")
    for name in ("GPL-3", "LGPL-3"):  # Qt's wheels come without them.
        (NOTICES / f"Qt, {name}.txt").write_bytes(_gnu_licence(name))
    return [(f"resources/notices/{file.name}", str(file), "DATA") for file in NOTICES.iterdir()]


def _gnu_licence(name: str) -> bytes:
    if (on_debian := Path("/usr/share/common-licenses", name)).exists():
        return on_debian.read_bytes()
    with urlopen(f"https://www.gnu.org/licenses/{name.lower()}.0.txt", timeout=60) as page:
        return page.read()


def _debian_package(library: str) -> str:
    if Path(library).name.startswith("libpython"):
        return ""  # It has a notice already, and need not be Debian's.
    search = ["dpkg-query", "--search", f"*/{Path(library).name}"]
    return subprocess.run(search, capture_output=True, text=True).stdout.partition(":")[0]
