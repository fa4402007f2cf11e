"""Handing the diary's bookings to the open shift as they fall due."""

from datetime import datetime, time, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer

from engine.model import Request
from engine.shift.commands import Submit
from engine.shift.views.language import tr
from gui.background import Job
from gui.desk_model import Kind
from gui.setup.homes import (
    diary_of,
    note_live_shift,
    note_origin,
    origin_of,
    own_scenarios,
    title_of,
)

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_LOOK_MS = 5000


def attend(window: "MainWindow") -> None:
    """For a shift that has just been opened."""
    assert window.desk is not None
    model, log = window.desk.model, window.desk.log
    if model.kind is Kind.REPLAY:
        return
    desk, preferences, noted = window.desk, window.preferences, set()
    folder = origin_of(preferences, log) or _namesake(model.state.scenario.name)

    def note_log() -> None:
        """Again if the shift carries on in another file."""
        if folder is not None and desk.log not in noted:
            noted.add(desk.log)
            note_origin(preferences, desk.log, folder)
            if model.kind is Kind.LIVE:
                note_live_shift(preferences, folder, model.words.calendar.local(0).date(), desk.log)

    note_log()
    model.ticked.connect(note_log)
    DiaryFeed(window, log)


def _namesake(name: str) -> Path | None:
    """A log that was moved or recovered is known to its scenario by name alone."""
    found = [folder for folder in own_scenarios() if title_of(folder)[0] == name]
    return found[0] if len(found) == 1 else None


class DiaryFeed(QObject):
    """A practice shift can be played again, so it takes bookings without noting that it has."""

    def __init__(self, window: "MainWindow", log: Path) -> None:
        assert window.desk is not None
        self._model = window.desk.model
        super().__init__(self._model)
        self._window, self._diary = window, diary_of(window)
        self._log = log if self._model.kind is Kind.LIVE else None
        self._sent: set[str] = set()
        self._job: Job | None = None
        self._trouble = ""
        timer = QTimer(self, interval=_LOOK_MS)
        timer.timeout.connect(self.look)
        timer.start()
        self.look()

    def look(self) -> None:
        model = self._model
        if self._job or not model.can_decide or model.state.ended or not self._diary.path.exists():
            return
        diary, log, calendar, until = self._diary, self._log, model.words.calendar, self._horizon()
        self._job = Job(lambda progress: diary.take(log, calendar, until))
        self._job.finished.connect(self._submit)
        self._job.failed.connect(self._complain)
        self._job.start()

    def _horizon(self) -> float:
        """When the last vehicle stops work or, if one never does, the end of today."""
        ends = [record.vehicle.shift_end for record in self._model.state.vehicles.values()]
        if ends and None not in ends:
            return max(end or 0.0 for end in ends)
        calendar = self._model.words.calendar
        midnight = datetime.combine(calendar.local(self._model.now), time())
        return calendar.minute(midnight + timedelta(days=1, seconds=-1))

    def _submit(self, due: list[Request]) -> None:
        self._job, model = None, self._model
        new = [r for r in due if r.id not in self._sent and r.id not in model.state.requests]
        if not new or not model.can_decide:
            return
        # One at a time, so that a refusal of one holds up no other.
        for request in new:
            self._sent.add(request.id)
            known = request if request.vehicle in model.state.vehicles else request.unpinned()
            model.send(Submit((replace(known, received=model.now),)))
        model.noticed.emit(tr("Bookings from the diary: {count}").format(count=len(new)), False)

    def _complain(self, why: str) -> None:
        self._job = None
        if why != self._trouble:
            self._trouble = why
            self._window.show_fault(tr("Bookings may be missing. {why}").format(why=why))
