"""Dressing Qt's own widgets in the present palette."""

from string import Template

from msgspec.structs import asdict
from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

import resources
from gui import theme

ICONS = resources.FOLDER / "icons"
TEXT_SIZE = 13

_Role = QPalette.ColorRole
_ROLES = {
    _Role.Window: "window",
    _Role.WindowText: "text",
    _Role.Base: "panel",
    _Role.AlternateBase: "hover",
    _Role.Text: "text",
    _Role.PlaceholderText: "muted",
    _Role.Button: "panel",
    _Role.ButtonText: "text",
    _Role.Highlight: "accent",
    _Role.HighlightedText: "on_accent",
    _Role.Accent: "accent",
    _Role.Link: "accent",
    _Role.ToolTipBase: "panel",
    _Role.ToolTipText: "text",
}


def font(size: int = TEXT_SIZE, *, strong: bool = False, steady: bool = False) -> QFont:
    """`steady` gives all digits one width, for numbers that keep changing."""
    chosen = QFont(QApplication.font())
    chosen.setPixelSize(size)
    if strong:
        chosen.setWeight(QFont.Weight.DemiBold)
    if steady:
        chosen.setFeature(QFont.Tag("tnum"), 1)
    return chosen


def apply_theme(name: str) -> None:
    """`name` is "light", "dark", or anything else to follow the system."""
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    dark = name == "dark" or (name != "light" and system_is_dark)
    chosen = theme.DARK if dark else theme.LIGHT
    sheet = _style_sheet(chosen)
    theme.use(chosen)
    if sheet == app.styleSheet():
        return
    if not app.styleSheet():
        app.setStyle("Fusion")
        app.setFont(_text_font())
    app.setPalette(_qt_palette())
    app.setStyleSheet(sheet)


def _text_font() -> QFont:
    chosen = font()
    if QFontDatabase.hasFamily("Inter"):
        chosen.setFamily("Inter")
    return chosen


def _qt_palette() -> QPalette:
    palette = QPalette(theme.colour("panel"), theme.colour("window"))
    for role, name in _ROLES.items():
        palette.setColor(role, theme.colour(name))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, theme.colour("disabled"))
    return palette


def _style_sheet(palette: theme.Palette) -> str:
    template = Template((resources.FOLDER / "themes" / "desk.qss").read_text(encoding="utf-8"))
    tick = "tick-dark" if palette.is_dark else "tick-light"
    return template.substitute(asdict(palette), icons=ICONS.as_posix(), tick=tick)
