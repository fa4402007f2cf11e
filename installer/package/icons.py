"""The one drawing, in the forms that Windows and macOS want."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from installer.package.paths import ICON

_SIZES = {"fleetdesk.ico": 256, "fleetdesk.icns": 512, "fleetdesk.png": 256}


def write_icons(folder: Path) -> None:
    for name, size in _SIZES.items():
        image = QImage(size, size, QImage.Format.Format_ARGB32)
        image.fill(Qt.GlobalColor.transparent)
        with QPainter(image) as painter:
            QSvgRenderer(str(ICON)).render(painter)
        if not image.save(str(folder / name)):
            raise OSError(f"Qt could not write {name}")
