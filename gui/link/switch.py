"""The link of one shift, on or off."""

import gc
import importlib
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from engine.link.listening import LOOPBACK, Listening, page_url
from engine.link.tokens import Kind, Tokens
from engine.model import FleetdeskError
from engine.shift.session import Session
from engine.shift.views.cards import Line
from engine.shift.views.language import tr
from gui.background import Job
from gui.desk_model import DeskModel
from gui.link import settings
from gui.preferences import Preferences

if TYPE_CHECKING:
    from engine.link.server import Server

#: The name of the scenario whose live shifts have it on.
_LEFT_ON = "link/on"
_LOOK_MS = 1000


class LinkSwitch(QObject):
    #: It has gone on or off, has failed, or has other tokens.
    changed = Signal()

    def __init__(self, model: DeskModel, log: Path, preferences: Preferences) -> None:
        super().__init__(model)
        self._model, self._log, self._preferences = model, log, preferences
        self.listening = settings.recall(preferences)
        self.server: Server | None = None
        self.failure = ""
        #: Where phones reach it, while it is on.
        self.origin = ""
        self._tokens: Tokens | None = None
        self._loading: Job | None = None
        self._watch = QTimer(self, interval=_LOOK_MS)
        self._watch.timeout.connect(self._look)
        if self._is_real and preferences.text(_LEFT_ON) == model.state.scenario.name:
            self.turn_on()

    @property
    def _is_real(self) -> bool:
        return self._model.can_decide and not self._model.state.practice

    @property
    def is_on(self) -> bool:
        return self.server is not None or self._loading is not None

    @property
    def is_local(self) -> bool:
        """Whether no phone can reach it."""
        return self.listening.host == LOOPBACK and not self.listening.public_url

    @property
    def tokens(self) -> Tokens:
        if self._tokens is None:
            self._tokens = Tokens(self._log, self._model.state)
        return self._tokens

    @property
    def status(self) -> Line:
        if self.failure:
            return Line(self.failure, "late")
        if self.server is None:
            return Line(tr("Starting…") if self.is_on else tr("Off. Nothing can reach this desk."))
        text = tr("On at {url}, for this computer only") if self.is_local else tr("On at {url}")
        return Line(text.format(url=self.origin), "on_time")

    def configure(self, listening: Listening) -> None:
        self.listening = listening
        settings.remember(self._preferences, listening)

    def turn_on(self) -> None:
        if self.is_on:
            return
        self.failure = ""
        self._loading = Job(lambda _: importlib.import_module("engine.link.server"))  # Slow.
        self._loading.finished.connect(self._start)
        self._loading.failed.connect(self._fail)
        self._loading.start()
        self.changed.emit()

    def _start(self) -> None:
        from engine.link.server import Server

        self._loading, session = None, self._model.source
        assert isinstance(session, Session)
        try:
            self.server = Server(self.listening)
            self.server.start(session, self.tokens)
        except FleetdeskError as error:
            self._fail(str(error))
            return
        gc.freeze()  # A collection stops every thread, and would look through all of FastAPI.
        self.origin = settings.origin_for_phones(self.listening, self.server.port)
        if self._is_real:
            self._preferences.remember(_LEFT_ON, self._model.state.scenario.name)
        self._watch.start()
        self.changed.emit()

    def _look(self) -> None:
        if self.server is not None and self.server.failure:
            self._fail(self.server.failure)

    def _fail(self, why: str) -> None:
        self.shut()
        self.failure = why
        self._model.noticed.emit(tr("The link is off. {why}").format(why=why), True)
        self.changed.emit()

    def turn_off(self) -> None:
        self.shut()
        self.failure = ""
        if not self._model.state.practice:
            self._preferences.remember(_LEFT_ON, "")
        self.changed.emit()

    def shut(self) -> None:
        """With the shift. If it was on, it goes on again with the next."""
        self._watch.stop()
        if self._loading is not None:
            self._loading.cancel()
        if self.server is not None:
            self.server.close()
        self.server = self._loading = None

    def issue(self, kind: Kind, subject: str) -> str | None:
        """An order system's token, or the address of a page. `None` once the user is told why."""
        record = self._model.state.vehicles.get(subject) if kind is Kind.DRIVER else None
        try:
            token = self.tokens.issue(kind, subject, record.vehicle.driver if record else "")
        except FleetdeskError as error:
            self._model.noticed.emit(str(error), True)
            return None
        self.changed.emit()
        return token if kind is Kind.ORDERS else page_url(self.origin, kind, token)

    def revoke(self, kind: Kind, subject: str) -> bool:
        try:
            self.tokens.revoke(kind, subject)
        except FleetdeskError as error:
            self._model.noticed.emit(str(error), True)
            return False
        self.changed.emit()
        return True
