"""The bookings that wait in a diary, day by day."""

from collections.abc import Callable
from datetime import date, timedelta
from itertools import islice, takewhile
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QEvent, QLocale, QSize

from engine.model import Place
from engine.shift.views.cards import Card, Line
from engine.shift.views.language import tr
from engine.shift.views.wording import joined
from engine.storage.diary import Booking, Diary
from gui.background import Job
from gui.setup.notation import coordinates
from gui.setup.side_window import SideWindow
from gui.widgets.buttons import Button
from gui.widgets.card_list import CardList, Entry
from gui.widgets.layouts import column, row, surface
from gui.widgets.text import Label

if TYPE_CHECKING:
    from gui.main_window import MainWindow

#: Of a weekly booking, counted from its next day.
_DAYS_LISTED = timedelta(weeks=8)


class Occasion(NamedTuple):
    day: date
    number: int


class DiaryWindow(SideWindow):
    def __init__(self, main: "MainWindow", diary: Diary, title: str, today: date) -> None:
        super().__init__(main, title, QSize(680, 600))
        self.diary, self._today = diary, today
        self._bookings: dict[int, Booking] = {}
        self._chosen: Occasion | None = None
        self._is_asking = False
        self._job: Job | None = None
        self.list = CardList(tr("Bookings"))
        self.list.can_pick = lambda key: isinstance(key, Occasion)
        self.list.placeholder = tr("Reading the diary…")
        self.list.rows.picked.connect(self._choose)
        self.status = Label(wrap=True)
        self.skip = Button("", self._skip)
        self.delete = Button("", self._delete)
        foot = row(self.status, self.skip, self.delete, margins=(16, 10, 16, 10))
        foot.setStretch(0, 1)
        self.setLayout(column(self.list, surface("foot", foot), gap=0))
        self._choose(None)
        self._change(lambda: None)

    def changeEvent(self, event: QEvent) -> None:
        """Something may have been booked at the desk meanwhile."""
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and not self._job:
            self._change(lambda: None)

    def _change(self, do: Callable[[], object]) -> None:
        def work(progress: object) -> list[Booking]:
            do()
            return self.diary.bookings()

        if self._job is not None:
            self._job.cancel()
        self._job = Job(work)
        self._job.finished.connect(self._show)
        self._job.failed.connect(self._fail)
        self._job.start()

    def _fail(self, why: str) -> None:
        self._job, self.list.placeholder = None, ""
        self.status.show_line(Line(why, "late"))
        self.list.viewport().update()

    def _show(self, bookings: list[Booking]) -> None:
        self._job, self._bookings = None, {booking.number: booking for booking in bookings}
        listed = [(b.moment_on(day), b, day) for b in bookings for day in self._days_of(b)]
        entries: dict[object, Entry] = {}
        for _, booking, day in sorted(listed, key=lambda each: each[0]):
            entries.setdefault(day, f"{day:%A} {day.day} {day:%B %Y}")
            entries[Occasion(day, booking.number)] = self._card(booking, day)
        self.list.placeholder = tr(
            "No bookings are waiting. A request that you take for a later day is kept here, "
            "and enters that day's shift by itself."
        )
        self.list.show_entries(entries)
        self._choose(self._chosen if self._chosen in entries else None)

    def _days_of(self, booking: Booking) -> list[date]:
        """One that never entered a shift stays in sight, so that it is not lost unseen."""
        if not booking.weekdays and not booking.entered and not booking.skipped:
            return [booking.first_day]
        first = [*islice(booking.days_from(self._today), 1)]
        days = booking.days_from(self._today)
        return [*takewhile(lambda day: day - first[0] < _DAYS_LISTED, days)]

    def _card(self, booking: Booking, day: date) -> Card:
        request = booking.request
        ends = [task.place for task in (request.pickup, request.dropoff) if task]
        title = f"{booking.moment_on(day):%H:%M}   {' → '.join(map(_place_name, ends))}"
        about = joined(booking.name, _rhythm(booking), request.name, request.phone, request.account)
        note = Line("")
        if day in booking.entered:
            note = Line(tr("In the shift"), "on_time")
        elif day in booking.skipped:
            note = Line(tr("Skipped"), "at_risk")
        elif day < self._today:
            note = Line(tr("Missed: no shift took it"), "late")
        return Card(
            Line(title, "muted" if day in booking.skipped else "text"), note, (Line(about),)
        )

    def _choose(self, chosen: Occasion | None) -> None:
        self._chosen, self._is_asking = chosen, False
        booking = self._bookings[chosen.number] if chosen else None
        is_skipped = bool(chosen and booking and chosen.day in booking.skipped)
        self.skip.set_words(tr("Put this day back") if is_skipped else tr("Skip this day"))
        self.skip.setEnabled(bool(chosen and booking and chosen.day not in booking.entered))
        self.delete.set_words(tr("Delete the booking"))
        self.delete.setEnabled(chosen is not None)
        self.status.clear()

    def _skip(self) -> None:
        assert self._chosen is not None
        day, number = self._chosen
        is_skipped = day in self._bookings[number].skipped
        self._change(lambda: self.diary.skip(number, day, not is_skipped))

    def _delete(self) -> None:
        assert self._chosen is not None
        booking = self._bookings[self._chosen.number]
        if self._is_asking:
            self._change(lambda: self.diary.delete(booking.number))
            return
        self._is_asking = True
        question = tr("Delete {name} for good? What is in a shift already stays there.")
        self.status.show_line(Line(question.format(name=booking.name), "at_risk"))
        self.delete.set_words(tr("Yes, on every day") if booking.weekdays else tr("Yes, delete it"))


def _place_name(place: Place) -> str:
    return coordinates("plane").show(place)


def _rhythm(booking: Booking) -> str:
    if not booking.weekdays:
        return ""
    short = QLocale.FormatType.ShortFormat
    days = ", ".join(QLocale().dayName(day + 1, short) for day in booking.weekdays)
    until = tr(" until {day:%d %b %Y}").format(day=booking.last_day) if booking.last_day else ""
    return tr("every {days}").format(days=days) + until
