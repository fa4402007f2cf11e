"""Other programs' files, as scenarios."""

from pathlib import Path

from engine.formats.files import read_json, read_text
from engine.formats.foreign import benchmarks, grubhub
from engine.formats.foreign.lines import Lines
from engine.formats.foreign.vroom import read_vroom
from engine.model import InputError, Scenario

_KINDS = "a Li & Lim, Sartori & Buriol, Cordeau or VROOM file"


def is_foreign_folder(folder: Path) -> bool:
    return grubhub.is_grubhub(folder) and not (folder / "scenario.toml").exists()


def read_foreign(path: Path) -> tuple[Scenario, list[str]]:
    """The scenario, and a warning for whatever it could not keep. The content tells the format."""
    path = Path(path)
    if path.name in grubhub.TABLES and path.is_file():
        path = path.parent
    if path.is_dir():
        if not grubhub.is_grubhub(path):
            raise InputError(f"{path} is a folder, but not a Grubhub day: it has no orders.txt")
        return grubhub.read_grubhub(path), []
    text = read_text(path).lstrip()
    if text.startswith("{"):
        return read_vroom(read_json(path), path)
    lines = Lines(path, read_text(path))
    if text.upper().startswith("NAME"):
        return benchmarks.read_sartori_buriol(lines), []
    if lines.first_widths() == (3, 9):
        return benchmarks.read_li_lim(lines), []
    if lines.first_widths() == (5, 7):
        return benchmarks.read_cordeau(lines), []
    raise InputError(f"{path} is not {_KINDS}")
