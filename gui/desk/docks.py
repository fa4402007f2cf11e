"""The map with the panels around it."""

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMainWindow, QTabBar, QWidget

from engine.model import Status
from gui.actions.action import Actions
from gui.desk.dock import Dock
from gui.desk_model import DeskModel, Kind
from gui.panels import PANELS
from gui.panels.panel import Panel

_AREAS = {
    "left": Qt.DockWidgetArea.LeftDockWidgetArea,
    "right": Qt.DockWidgetArea.RightDockWidgetArea,
    "bottom": Qt.DockWidgetArea.BottomDockWidgetArea,
}


class Docks(QMainWindow):
    def __init__(
        self, model: DeskModel, actions: Actions, centre: QWidget, saved: QByteArray
    ) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setDockOptions(self.DockOption.AllowTabbedDocks | self.DockOption.AllowNestedDocks)
        self.setCentralWidget(centre)
        self.docks = {e.id: Dock(e, e.load()(model, actions), self) for e in PANELS}
        self._saved: QByteArray | None = saved
        self._model = model
        self._settle = QTimer(self, singleShot=True, interval=0)
        self._settle.timeout.connect(self._show_tabs)
        for dock in self.docks.values():
            for moved in (dock.dockLocationChanged, dock.topLevelChanged, dock.visibilityChanged):
                moved.connect(self._note_move)
        self._place_panels()
        model.selection_changed.connect(self._raise_details)

    def panel(self, name: str) -> Panel:
        return self.docks[name].panel

    def show_panel(self, name: str) -> Panel:
        dock = self.docks[name]
        dock.show()
        dock.raise_()
        dock.activateWindow()
        dock.panel.setFocus()
        return dock.panel

    def reset(self) -> None:
        self._place_panels()
        self._size_panels()

    def _place_panels(self) -> None:
        # The offers need height more than the timeline needs width.
        self.setCorner(Qt.Corner.BottomRightCorner, _AREAS["right"])
        firsts: dict[str, Dock] = {}
        for dock in self.docks.values():
            dock.setFloating(False)
            self.addDockWidget(_AREAS[dock.entry.side], dock)
            dock.show()
            if (first := firsts.setdefault(dock.entry.side, dock)) is not dock:
                self.tabifyDockWidget(first, dock)
        for first in firsts.values():
            first.raise_()
        self._show_tabs()

    def _size_panels(self) -> None:
        width, height = self.width(), self.height()
        sides = [self.docks["inbox"], self.docks["details"]]
        widths = [min(round(width * 0.21), 400), min(round(width * 0.24), 460)]
        self.resizeDocks(sides, widths, Qt.Orientation.Horizontal)
        lanes = min(round(height * 0.375), max(260, round(height * 0.28)))
        self.resizeDocks([self.docks["timeline"]], [lanes], Qt.Orientation.Vertical)

    def showEvent(self, event: QShowEvent) -> None:
        """Sizes mean something only once the page has its own."""
        saved, self._saved = self._saved, None
        if saved is not None and not self.restoreState(saved):
            self._size_panels()

    def _note_move(self) -> None:
        self._settle.start()

    def _show_tabs(self) -> None:
        for dock in self.docks.values():
            company = [] if dock.isFloating() else self.tabifiedDockWidgets(dock)
            group = [d for d in self.docks.values() if d is dock or d in company]
            dock.show_tabs(group)
        for hidden_row in self.findChildren(
            QTabBar, options=Qt.FindChildOption.FindDirectChildrenOnly
        ):
            hidden_row.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _raise_details(self) -> None:
        details = self.docks["details"]
        company = set(self.tabifiedDockWidgets(details))
        story, record = self.docks["story"], self._model.selected_record
        behind_forms = company <= {self.docks["policy"], self.docks["booking"], story}
        is_past = self._model.kind is Kind.REPLAY and record and record.status is not Status.PENDING
        if self._model.selection is not None and company and behind_forms:
            (story if is_past and story in company else details).raise_()
