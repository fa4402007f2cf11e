"""What the user must hear of about the open shift, without being interrupted."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from engine.model import Status
from engine.shift.events import Decider
from engine.shift.views.language import tr
from engine.shift.views.overruling import closing_words
from engine.shift.views.wording import decider_name, status_name
from gui.desk_model import DeskModel, Kind
from gui.faults import where_written
from gui.opening import Opened
from gui.widgets.buttons import Button
from gui.widgets.notices import Banner

if TYPE_CHECKING:
    from gui.main_window import MainWindow


class ShiftNews(QObject):
    def __init__(self, window: "MainWindow", model: DeskModel, opened: Opened) -> None:
        super().__init__(model)
        self._window = window
        self._model = model
        self._has_told_of_the_end = False
        #: The selected request, while it is pending.
        self._undecided: str | None = None
        model.noticed.connect(window.toast.tell)
        if opened.warnings:
            text = tr("The file was opened, but not all of it could be taken as it is:")
            window.show_banner(Banner(text, "at_risk", opened.warnings))
        if model.kind is not Kind.REPLAY:
            model.ticked.connect(self._tell_of_the_end)
            model.state_changed.connect(self._tell_of_decision)
            model.selection_changed.connect(self._note_selection)
            self._tell_of_the_end()

    def _note_selection(self) -> None:
        key = self._model.selected_request
        self._undecided = key if key in self._model.state.pending else None

    def _tell_of_decision(self) -> None:
        """Someone else has decided the request that the user was looking at."""
        record = self._model.selected_record
        if record is not None and self._undecided and record.status is not Status.PENDING:
            if record.decided_by not in (None, Decider.DISPATCHER):
                text = tr("{request} was {decided} by the {decider}").format(
                    request=self._undecided,
                    decided=status_name(record.status).lower(),
                    decider=decider_name(record.decided_by).lower(),
                )
                self._window.toast.tell(text)
            self._undecided = None

    def _tell_of_the_end(self) -> None:
        model = self._model
        if not (model.failure or model.state.closed):
            self._has_told_of_the_end = False  # New work reopens a shift.
            return
        if self._has_told_of_the_end:
            return
        self._has_told_of_the_end = True
        replay = Button(tr("Replay the shift"), self._window.commands["replay"].trigger)
        if model.failure:
            text = tr("The engine has stopped. {why}. All that was confirmed is saved. {where}")
            text = text.format(why=model.failure.rstrip("."), where=where_written())
            self._window.show_banner(Banner(text, "late", buttons=[replay]))
        else:
            text = closing_words(model.state)
            next_day = Button(tr("Next day's shift"), self._window.commands["next_day"].trigger)
            self._window.show_banner(Banner(text, "accent", buttons=[replay, next_day]))
