"""The decorators for compiled code, and where it is cached.

Numba's own cache misses an edit to a callee in another file, and follows the working directory in
a frozen build. Here a kernel's cache is keyed by the text of all sources in its folder instead, so
a kernel may call only kernels of its own folder.
"""

import hashlib
import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, config

import resources
from engine.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

#: Only the packaged app has it: kernels compiled for any processor when the app was built.
_STOCK = resources.FOLDER / "compiled"


@cache
def _fingerprint(folder: Path) -> str:
    digest = hashlib.sha256(f"{numba.__version__} {vars(config)['CPU_NAME']}".encode())
    for source in [Path(__file__), *sorted(folder.glob("*.py"))]:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


@cache
def _stocked(folder: Path) -> Path:
    """A new cache starts from the stock. It appears whole, as other processes may be starting."""
    if (stock := _STOCK / folder.name).is_dir() and not folder.exists():
        with suppress(OSError):
            folder.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
                copy = Path(scratch) / folder.name
                copy.mkdir()
                for file in stock.iterdir():
                    shutil.copyfile(file, copy / file.name)  # Not its mode, which is read-only.
                copy.rename(folder)
    return folder


class _FolderLocator(caching._CacheLocator):
    def __init__(self, function: Callable[..., Any], source: str) -> None:
        self._py_file = source  # Numba reads this attribute.
        self._folder = Path(source).parent
        self._line = function.__code__.co_firstlineno

    def get_cache_path(self) -> str:
        name = f"{self._folder.parent.name}-{self.get_source_stamp()}"
        return str(_stocked(cache_folder() / "kernels" / name))

    def get_source_stamp(self) -> str:
        return _fingerprint(self._folder)

    def get_disambiguator(self) -> str:
        return str(self._line)

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "_FolderLocator":
        return cls(function, source)


vars(config)["CACHE_LOCATOR_CLASSES"] = f"{__name__}.{_FolderLocator.__name__}"


def _compiler(**options: Any) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        return cast(Function, numba.njit(error_model="numpy", **options)(function))

    return decorate


# Counting references to every array of a named tuple costs more than most small functions do, so
# only `allocating_kernel` runs with Numba's memory management.
_INNER = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}

#: Called from Python, without the GIL. It may not create arrays.
kernel = _compiler(cache=True, nogil=True, _nrt=False, no_cfunc_wrapper=True)
#: Called from Python or from other kernels, without the GIL. It may create arrays.
allocating_kernel = _compiler(cache=True, nogil=True, _nrt=True)
#: Called only from compiled code.
step = _compiler(**_INNER)
#: Called only from compiled code, in a hot loop.
inlined = _compiler(forceinline=True, **_INNER)
