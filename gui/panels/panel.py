"""What every panel has in common."""

from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtWidgets import QWidget

from gui.actions.action import Actions
from gui.desk_model import DeskModel


class Panel(QWidget):
    """A subclass builds its widgets, says what to `refresh_on`, and implements `refresh`.

    A panel that is out of sight is not refreshed until it comes back.
    """

    #: However often the shift changes, this long passes between two refreshes.
    pause_ms = 100

    def __init__(self, model: DeskModel, actions: Actions) -> None:
        super().__init__()
        self.model = model
        self.commands = actions
        #: Controls for the panel's title bar.
        self.tools: list[QWidget] = []
        self._showing = False
        self.setEnabled(False)
        self._stale = True
        self._pause = QTimer(self, singleShot=True, interval=self.pause_ms)
        self._pause.timeout.connect(self._catch_up)
        model.units_changed.connect(self.refresh_now)
        model.travel_changed.connect(self.refresh_now)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_on(self, *signals: SignalInstance) -> None:
        for signal in signals:
            signal.connect(self.refresh_soon)

    def refresh_soon(self) -> None:
        self._stale = True
        if not self._pause.isActive():
            self._catch_up()

    def refresh_now(self) -> None:
        """For what the user has just done, which must show at once."""
        self._stale = True
        self._catch_up()

    def set_showing(self, showing: bool) -> None:
        self._showing = showing
        # To Qt a panel behind another tab is visible, so keys would still reach it.
        self.setEnabled(showing)
        self._catch_up()

    def _catch_up(self) -> None:
        if self._showing and self._stale:
            self._stale = False
            self._pause.start()
            self.refresh()
