"""The fields that say when."""

from datetime import date, timedelta

from PySide6.QtCore import QDate, QLocale, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit

from engine.shift.views.language import tr
from gui.booking.entry import LIMITS, Entry, When
from gui.booking.sheet import FieldSheet, text_box
from gui.theme.style import font
from gui.widgets.buttons import Button, reach_by_tab
from gui.widgets.layouts import row, surface

_WHEN_NAMES = {
    When.SOON: tr("As soon as possible"),
    When.PICK_UP_AT: tr("Pick up at"),
    When.ARRIVE_BY: tr("Arrive by"),
    When.LIMITS: tr("Within limits"),
}
_LIMIT_NAMES = (
    tr("Earliest pickup"),
    tr("Latest pickup"),
    tr("Earliest drop-off"),
    tr("Latest drop-off"),
    tr("Due"),
)
_LIMIT_HINTS = {"earliest": tr("Earliest"), "latest": tr("Latest")}
_DAYS_AHEAD = 180


class Timing(FieldSheet):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._editing = False
        self.when = _choice(tr("When"))
        self.when.addItems(list(_WHEN_NAMES.values()))
        self.day = _choice(tr("Day"))
        self.weekly = QCheckBox(tr("Weekly"))
        reach_by_tab(self.weekly)
        self.weekdays = [_weekday_button(number) for number in range(7)]
        self.boxes: dict[str, QLineEdit] = {
            "time": text_box(tr("Time"), tr("Time")),
            "back_at": text_box(tr("Pickup time of the return trip"), tr("No return trip")),
        }
        for field, name in zip(LIMITS, _LIMIT_NAMES, strict=True):
            self.boxes[field] = text_box(name, _LIMIT_HINTS.get(field.split("_")[-1], ""))
        self.boxes["time"].setFixedWidth(68)
        self._lay_out()
        self.boxes["time"].textEdited.connect(self._take_as_pickup_time)
        self.weekly.clicked.connect(self._tick_own_weekday)
        for choice in (self.when, self.day):
            choice.currentIndexChanged.connect(self._note_change)
        for button in (self.weekly, *self.weekdays):
            button.toggled.connect(self._note_change)

    def _lay_out(self) -> None:
        boxes = self.boxes
        self.add(tr("When"), self.when, boxes["time"])
        self._day_row = self.add(tr("Day"), self.day, self.weekly)
        self._week_row = self.add("", surface("segments", row(*self.weekdays, gap=1, margins=2)))
        self._limit_rows = [
            self.add(tr("Pickup"), boxes["pickup_earliest"], boxes["pickup_latest"]),
            self.add(tr("Drop-off"), boxes["dropoff_earliest"], boxes["dropoff_latest"]),
            self.add(tr("Due"), boxes["due"]),
        ]
        self._return_row = self.add(tr("Back at"), boxes["back_at"])

    @property
    def kind(self) -> When:
        return list(When)[self.when.currentIndex()]

    def values(self) -> dict[str, object]:
        """Those of `Entry` that are not text."""
        ticked = [number for number, button in enumerate(self.weekdays) if button.isChecked()]
        weekdays = tuple(ticked) if self.weekly.isChecked() else ()
        day = self._days[self.day.currentIndex()] if self.day.currentIndex() or weekdays else None
        return {"when": self.kind, "day": day, "weekdays": weekdays}

    def show_entry(self, entry: Entry, today: date, editing: bool) -> None:
        self._editing = editing
        self._days = [today + timedelta(days=ahead) for ahead in range(_DAYS_AHEAD)]
        self.day.clear()
        self.day.addItems([tr("Today"), tr("Tomorrow"), *map(day_name, self._days[2:])])
        self.day.setCurrentIndex(self._days.index(entry.day) if entry.day in self._days else 0)
        self.when.setCurrentIndex(list(When).index(entry.when))
        self.weekly.setChecked(bool(entry.weekdays))
        for number, button in enumerate(self.weekdays):
            button.setChecked(number in entry.weekdays)
        self._note_change()

    def _take_as_pickup_time(self) -> None:
        if self.kind is When.SOON:
            self.when.setCurrentIndex(list(When).index(When.PICK_UP_AT))

    def _tick_own_weekday(self) -> None:
        if not any(button.isChecked() for button in self.weekdays):
            self.weekdays[self._days[self.day.currentIndex()].weekday()].setChecked(True)

    def _note_change(self) -> None:
        has_day = self.kind in (When.PICK_UP_AT, When.ARRIVE_BY) and not self._editing
        if self.kind is When.SOON:
            self.boxes["time"].clear()
        self.boxes["time"].setVisible(self.kind is not When.LIMITS)
        self._day_row.setVisible(has_day)
        self._week_row.setVisible(has_day and self.weekly.isChecked())
        self._return_row.setVisible(not self._editing)
        for limits in self._limit_rows:
            limits.setVisible(self.kind is When.LIMITS)
        self.changed.emit()


def day_name(day: date) -> str:
    return QLocale().toString(QDate(day.year, day.month, day.day), "ddd d MMM")


def weekday_name(number: int) -> str:
    return QLocale().dayName(number + 1, QLocale.FormatType.ShortFormat)


def _choice(name: str) -> QComboBox:
    box = QComboBox(maxVisibleItems=14)
    box.setAccessibleName(name)
    box.setMinimumWidth(60)
    box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    return box


def _weekday_button(number: int) -> Button:
    button = Button(weekday_name(number)[:2], role="segment")
    button.setAccessibleName(weekday_name(number))
    button.setCheckable(True)
    button.setFont(font(11))
    button.setStyleSheet("padding: 3px 0")
    button.setMinimumWidth(20)
    return button
