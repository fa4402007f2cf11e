"""An action, declared once as data, and the menus that are made from such declarations."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from gui.desk_model import DeskModel

if TYPE_CHECKING:
    from gui.desk.page import DeskPage
    from gui.main_window import MainWindow

Test = Callable[["MainWindow"], bool]


class Action(NamedTuple):
    id: str
    text: str
    run: Callable[["MainWindow"], object]
    #: The menu shows the first.
    keys: tuple[str, ...] = ()
    enabled: Test | None = None
    #: Makes it show a tick while this holds.
    checked: Test | None = None
    #: For a text that depends on the selection or the shift.
    label: Callable[["MainWindow"], str] | None = None
    #: Holding its key does it again and again.
    repeats: bool = False


class Menu(NamedTuple):
    title: str
    #: `None` is a separator.
    entries: tuple["Action | Menu | None", ...]


Actions = Mapping[str, QAction]


def with_shift(do: Callable[[DeskModel], object]) -> Callable[["MainWindow"], bool]:
    """Makes a function of the open shift into `run`, `enabled` or `checked`."""
    return lambda window: window.desk is not None and bool(do(window.desk.model))


def on_desk(do: Callable[["DeskPage"], object]) -> Callable[["MainWindow"], bool]:
    """Likewise for a function of the shift's page."""
    return lambda window: window.desk is not None and bool(do(window.desk))


def has_desk(window: "MainWindow") -> bool:
    return window.desk is not None


class MenuBuilder:
    """Fills a window's menu bar, and keeps its actions up to date."""

    def __init__(self, window: "MainWindow", menus: Iterable[Menu]) -> None:
        self.actions: dict[str, QAction] = {}
        self._window = window
        self._declared: list[Action] = []
        for menu in menus:
            self._fill(window.menuBar().addMenu(menu.title), menu)

    def _fill(self, shown: QMenu, menu: Menu) -> None:
        for entry in menu.entries:
            if entry is None:
                shown.addSeparator()
            elif isinstance(entry, Menu):
                self._fill(shown.addMenu(entry.title), entry)
            else:
                shown.addAction(self._make(entry))

    def _make(self, declared: Action) -> QAction:
        action = self.actions[declared.id] = QAction(declared.text, self._window)
        action.setShortcuts([QKeySequence(keys) for keys in declared.keys])
        action.setCheckable(declared.checked is not None)
        action.setAutoRepeat(declared.repeats)
        action.triggered.connect(lambda: self._run(declared))
        self._declared.append(declared)
        return action

    def _run(self, declared: Action) -> None:
        declared.run(self._window)
        self.refresh()

    def refresh(self) -> None:
        window = self._window
        for declared in self._declared:
            action = self.actions[declared.id]
            if declared.enabled is not None:
                action.setEnabled(declared.enabled(window))
            if declared.checked is not None:
                action.setChecked(declared.checked(window))
            if declared.label is not None:
                action.setText(declared.label(window))
