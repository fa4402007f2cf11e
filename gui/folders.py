"""Where the desk keeps its files. `FLEETDESK_HOME` puts them all under one folder."""

import os
import re
from datetime import datetime
from itertools import count
from pathlib import Path

import platformdirs

_APP = "Fleetdesk"


def _folder(usual: Path) -> Path:
    home = os.environ.get("FLEETDESK_HOME")
    return Path(home) if home else usual


def settings_file() -> Path:
    return _folder(platformdirs.user_config_path(_APP, appauthor=False)) / "desk.ini"


def error_log() -> Path:
    return _folder(platformdirs.user_log_path(_APP, appauthor=False)) / "errors.log"


def shifts_folder() -> Path:
    return _folder(platformdirs.user_data_path(_APP, appauthor=False)) / "shifts"


def new_shift_file(name: str) -> Path:
    """A path that is free, and valid on every system whatever the shift is called."""
    plain = " ".join(re.findall(r"[\w-]+", name))[:50]
    stem = f"{datetime.now():%Y-%m-%d %H%M} {plain}".strip()
    names = (f"{stem}.shift" if n == 1 else f"{stem} ({n}).shift" for n in count(1))
    return next(path for name in names if not (path := shifts_folder() / name).exists())


def shift_name(path: Path) -> str:
    """Without the time that `new_shift_file` put before it."""
    return re.sub(r"^\d{4}-\d\d-\d\d \d{4} ", "", path.stem)
