"""The look of the window: named colours in light and dark.

A widget that paints itself asks for `colour("accent")` each time, and connects `events.changed`
to its `update`. Other threads are handed a `Palette`, which is frozen.
"""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor

from gui.theme.palette import DARK, LIGHT, Palette

__all__ = ["DARK", "LIGHT", "Palette", "colour", "events", "palette", "use"]


class _Events(QObject):
    changed = Signal()


events = _Events()
_palette = LIGHT


def palette() -> Palette:
    return _palette


def colour(name: str, opacity: float = 1.0) -> QColor:
    chosen = QColor(getattr(_palette, name))
    chosen.setAlphaF(opacity)
    return chosen


def use(chosen: Palette) -> None:
    global _palette
    if chosen != _palette:
        _palette = chosen
        events.changed.emit()
