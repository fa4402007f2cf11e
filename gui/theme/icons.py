"""Material Design icons in the theme's colours."""

from functools import cache

import qtawesome
from PySide6.QtGui import QIcon

from gui import theme


def icon(name: str, tone: str = "muted") -> QIcon:
    palette = theme.palette()
    return _icon(name, getattr(palette, tone), palette.disabled)


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    return qtawesome.icon(f"mdi6.{name}", color=colour, color_disabled=disabled)
