"""What the desk remembers from one start to the next."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings

from engine.shift.views.units import Units
from gui.folders import settings_file

_RECENT_KEPT = 20


class Preferences:
    """A missing or damaged value reads as the default."""

    def __init__(self) -> None:
        self._store = QSettings(str(settings_file()), QSettings.Format.IniFormat)

    def text(self, key: str, default: str = "") -> str:
        value = self._store.value(key)
        return value if isinstance(value, str) else default

    def layout(self, key: str) -> QByteArray:
        value = self._store.value(key)
        return value if isinstance(value, QByteArray) else QByteArray()

    def remember(self, key: str, value: str | QByteArray) -> None:
        self._store.setValue(key, value)
        self._store.sync()

    @property
    def theme(self) -> str:
        return self.text("theme", "system")

    @property
    def sound(self) -> bool:
        return self.text("sound") == "on"

    @property
    def units(self) -> Units:
        return Units.MILES if self.text("units") == Units.MILES else Units.KILOMETRES

    @property
    def recent(self) -> list[Path]:
        """Shifts and scenarios that are still there, the latest first."""
        paths = (Path(line) for line in self.text("recent").splitlines())
        return [path for path in paths if path.exists()]

    def note_recent(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent])
        self.remember("recent", "\n".join(map(str, list(paths)[:_RECENT_KEPT])))
