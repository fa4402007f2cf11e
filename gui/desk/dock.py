"""The frame of a panel, which can be moved, tabbed with others or taken to another screen."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QWidget

from engine.shift.views.language import tr
from gui.panels import PanelEntry
from gui.panels.panel import Panel
from gui.theme.style import font
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, row, surface

_TITLE_HEIGHT = 32


class Dock(QDockWidget):
    """Its title bar holds the tabs of all that share its place, and the panel's own tools."""

    def __init__(self, entry: PanelEntry, panel: Panel, parent: QWidget) -> None:
        super().__init__(entry.title, parent)
        self.entry = entry
        self.panel = panel
        self.tabs: dict[str, Button] = {}
        self.setObjectName(entry.id)
        self.setWidget(panel)
        panel.setAccessibleName(entry.title)
        self._tab_row = row(gap=18)
        self.detach = Button("", lambda: self.setFloating(not self.isFloating()), role="quiet")
        layout = row(
            self._tab_row, STRETCH, *panel.tools, self.detach, gap=4, margins=(12, 0, 4, 0)
        )
        title = surface("title", layout)
        title.setFixedHeight(_TITLE_HEIGHT)
        self.setTitleBarWidget(title)
        self.visibilityChanged.connect(panel.set_showing)
        self.topLevelChanged.connect(self._show_floating)
        self._show_floating(False)

    def show_tabs(self, group: Sequence["Dock"]) -> None:
        if list(self.tabs) == [dock.entry.id for dock in group]:
            return
        for tab in self.tabs.values():
            tab.hide()
            tab.deleteLater()
        self.tabs = {dock.entry.id: self._tab_for(dock, len(group) > 1) for dock in group}
        for tab in self.tabs.values():
            self._tab_row.addWidget(tab)

    def _tab_for(self, dock: "Dock", has_company: bool) -> Button:
        tab = Button(dock.entry.title.upper(), dock.raise_, role="tab")
        tab.setFont(font(11, strong=True))
        tab.setFixedHeight(_TITLE_HEIGHT - 1)
        if dock is self:
            tab.setCheckable(has_company)
            tab.setChecked(True)
            # A drag that begins on its own tab moves the panel.
            tab.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            tab.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return tab

    def _show_floating(self, floating: bool) -> None:
        self.detach.set_symbol("dock-window" if floating else "open-in-new")
        self.detach.set_words("", tr("Put back") if floating else tr("Move to a window of its own"))
