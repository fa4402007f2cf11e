"""Where the desk keeps its settings and shifts."""

import re
from datetime import datetime
from itertools import count
from pathlib import Path

from engine.folders import data_folder, settings_folder


def settings_file() -> Path:
    return settings_folder() / "desk.ini"


def shifts_folder() -> Path:
    return data_folder() / "shifts"


def new_shift_file(name: str) -> Path:
    """A path that is free, and valid on every system whatever the shift is called."""
    plain = " ".join(re.findall(r"[\w-]+", name))[:50]
    stem = f"{datetime.now():%Y-%m-%d %H%M} {plain}".strip()
    names = (f"{stem}.shift" if n == 1 else f"{stem} ({n}).shift" for n in count(1))
    return next(path for name in names if not (path := shifts_folder() / name).exists())


def shift_name(path: Path) -> str:
    """Without the time that `new_shift_file` put before it."""
    return re.sub(r"^\d{4}-\d\d-\d\d \d{4} ", "", path.stem)
