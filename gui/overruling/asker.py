"""Asking the engine what would happen, without waiting for it."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import Any

from PySide6.QtCore import QObject, QTimer

from engine.shift.queries import PreviewMove, QuoteDraft
from engine.shift.session import Session
from gui.desk_model import DeskModel

_POLL_MS = 15


class Asker(QObject):
    """Only the latest question is answered. A refusal is given as its exception."""

    def __init__(self, model: DeskModel, parent: QObject) -> None:
        super().__init__(parent)
        self._model = model
        self._answers: list[Future[Any]] = []
        self._then: Callable[..., None] = lambda: None
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._collect)

    @property
    def is_waiting(self) -> bool:
        return self._timer.isActive()

    def ask(self, queries: Sequence[PreviewMove | QuoteDraft], then: Callable[..., None]) -> None:
        """`then` gets an argument for each query."""
        self.drop()
        if isinstance(session := self._model.source, Session):
            self._answers, self._then = [session.ask(query) for query in queries], then
            self._timer.start()

    def drop(self) -> None:
        self._timer.stop()
        for answer in self._answers:
            answer.cancel()
        self._answers = []

    def _collect(self) -> None:
        if all(answer.done() for answer in self._answers):
            results = [answer.exception() or answer.result() for answer in self._answers]
            self.drop()
            self._model.poll()  # An answer may name a request that the last snapshot lacks.
            self._then(*results)
