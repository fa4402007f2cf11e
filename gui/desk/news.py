"""What the user must hear of about the open shift, without being interrupted."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from engine.model import Status
from engine.shift.events import Decider
from engine.shift.views.faults import where_written
from engine.shift.views.language import tr
from engine.shift.views.overruling import closing_words
from engine.shift.views.wording import decider_name, status_name
from engine.storage.summary import Condition
from gui.desk_model import DeskModel, Kind
from gui.opening import Opened
from gui.replay.resuming import offer_to_resume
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
        self._trouble = ""
        self._trouble_banner: Banner | None = None
        self._pause_banner: Banner | None = None
        self._tell_of_opening(opened)
        self._tell_of_later_day()
        if opened.caution:
            window.show_banner(Banner(opened.caution, "at_risk"))
        if model.kind is not Kind.REPLAY:
            model.ticked.connect(self._tell_of_log_trouble)
            model.ticked.connect(self._tell_of_the_end)
            model.state_changed.connect(self._tell_of_decision)
            model.selection_changed.connect(self._note_selection)
            self._tell_of_the_end()

    def _tell_of_opening(self, opened: Opened) -> None:
        window = self._window
        if opened.notice:
            buttons = [self._button("compare_branch")] if opened.original else []
            banner = Banner(opened.notice, "accent", buttons=buttons)
            window.show_banner(banner)
            if self._model.kind is Kind.PRACTICE and self._model.snapshot.paused and not buttons:
                self._pause_banner = banner
                self._model.ticked.connect(self._withdraw_pause_banner)
        elif opened.condition is Condition.IN_USE:
            text = tr(
                "Another program is writing this shift, so it is open read-only, up to {time}."
            )
            text = text.format(time=self._model.words.clock(self._model.now))
            again = Button(tr("Read it again"), lambda: window.open_path(opened.log))
            window.show_banner(Banner(text, "at_risk", buttons=[again]))
        elif self._model.kind is not Kind.REPLAY:
            offer_to_resume(window)

    def _tell_of_later_day(self) -> None:
        """Tomorrow's shift, opened early, would pass for today's with nobody at work."""
        model, calendar = self._model, self._model.words.calendar
        day = calendar.local(0).date()
        if model.kind is Kind.LIVE and calendar.local(model.now).date() < day:
            text = tr("This is the shift of {day:%A %d %B}. Its work can be planned now.")
            self._window.show_banner(Banner(text.format(day=day), "accent"))

    def _withdraw_pause_banner(self) -> None:
        if self._pause_banner is not None and not self._model.snapshot.paused:
            if self._pause_banner in self._window.banners:
                self._pause_banner.dismiss()
            self._pause_banner = None

    def _button(self, action: str, role: str = "") -> Button:
        command = self._window.commands[action]
        return Button(command.text(), command.trigger, role=role)

    def _tell_of_log_trouble(self) -> None:
        trouble = self._model.snapshot.log_trouble
        if trouble == self._trouble:
            return
        self._trouble = trouble
        if self._trouble_banner in self._window.banners:
            self._trouble_banner.dismiss()
        if trouble:
            text = tr(
                "Nothing more can be saved, so the shift stands still. {why}. "
                "Carry on in another file, which will hold the whole shift."
            ).format(why=trouble.rstrip("."))
            self._trouble_banner = Banner(
                text, "late", buttons=[self._button("carry_on", "primary")]
            )
            self._window.show_banner(self._trouble_banner)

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
            self._window.show_banner(Banner(text, "late", buttons=[self._button("resume"), replay]))
        else:
            text = closing_words(model.state)
            next_day = Button(tr("Next day's shift"), self._window.commands["next_day"].trigger)
            buttons = [self._button("report"), replay, next_day]
            self._window.show_banner(Banner(text, "accent", buttons=buttons))
