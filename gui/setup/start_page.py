"""A scenario's own page, from which its live and practice shifts are started."""

import random
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from zoneinfo import ZoneInfo

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QWidget

from engine.formats.scenario import read_scenario
from engine.model import FleetdeskError, Scenario
from engine.shift import starts
from engine.shift.events import Mishaps, Mode
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, joined
from engine.storage.log import read_events
from engine.travel import Progress
from gui import opening
from gui.setup import days
from gui.setup.choices import system_time_zone
from gui.setup.fields import ChoiceField
from gui.setup.homes import TRAVEL_NAMES
from gui.widgets.buttons import Button, reach_by_tab
from gui.widgets.layouts import STRETCH, Part, column, row, surface
from gui.widgets.text import Label, ShortLabel, Symbol

if TYPE_CHECKING:
    from gui.main_window import MainWindow


class Earlier(NamedTuple):
    """A live shift that there has been."""

    log: Path
    unfinished: int
    has_ended: bool
    #: Why it cannot be read.
    trouble: str = ""


class Standing(NamedTuple):
    """A scenario as it stands today."""

    folder: Path
    scenario: Scenario
    now: datetime
    shifts: dict[date, Earlier]


def standing_of(folder: Path, logs: dict[date, Path], progress: Progress) -> Standing:
    scenario = read_scenario(folder, progress=progress)
    now = datetime.now(ZoneInfo(scenario.timezone or system_time_zone())).replace(tzinfo=None)
    # Tomorrow's may have been opened already, and the one before today's is carried over.
    shifts = {day: _earlier(log) for day, log in sorted(logs.items())[-3:]}
    return Standing(folder, scenario, now, shifts)


def _earlier(log: Path) -> Earlier:
    try:
        state = ShiftState.of(read_events(log))
    except FleetdeskError as error:
        return Earlier(log, 0, True, str(error))
    return Earlier(log, sum(r.status.is_open for r in state.requests.values()), state.ended)


class StartPage(QWidget):
    def __init__(self, window: "MainWindow", standing: Standing, day: date | None = None) -> None:
        super().__init__()
        self._window = window
        self.folder, self.scenario, now, self._shifts = standing
        self.today = now.date()
        self._working_day = days.working_day(self.scenario, now)
        offered = sorted({self._working_day, self.today, self.today + days.DAY, day or self.today})
        self.day = ChoiceField(tr("Day"), {each: self._day_name(each) for each in offered})
        self.day.show_value(day or self._working_day)
        self.day.finished.connect(self._renew)
        self.carry_over, self.with_requests = _tick(""), _tick("")
        self.note = Label(tone="muted", size=12, wrap=True)
        self.live = Button("", self._start_live, role="primary", symbol="play")
        self.mishaps = _tick(tr("With delays, no-shows and breakdowns"))
        self.practice = Button(tr("Start a practice shift"), self._start_practice, symbol="play")
        self.back = Button(tr("Back"), window.show_welcome, symbol="arrow-left")
        edit = window.commands["edit_scenario"].trigger
        self.edit = Button(tr("Edit…"), edit, symbol="pencil-outline")
        self.diary = Button(tr("Diary…"), window.commands["diary"].trigger, symbol="calendar")
        self._lay_out()
        self._renew()

    def _lay_out(self) -> None:
        name = ShortLabel(self.scenario.name, size=24, strong=True)
        title = column(name, ShortLabel(self._summary(), "muted"), gap=2)
        top = row(self.back, 8, title, self.edit, self.diary)
        top.setStretch(2, 1)
        live = _card(
            "broadcast",
            tr("Live shift"),
            tr("Real work, on the wall clock. You or the drivers mark each stop as done."),
            *(self.day, self.carry_over, self.with_requests, self.note, STRETCH, self.live),
        )
        work = tr("The scenario's own requests come in.")
        if self._needs_made_up_requests:
            work = tr("Made-up requests come in.")
        practice = _card(
            "school-outline",
            tr("Practice shift"),
            tr("Simulated drivers, on a clock that you can speed up and pause."),
            *(self.mishaps, Label(work, "muted", 12, wrap=True), STRETCH, self.practice),
        )
        cards = row(live, practice, gap=16)
        cards.setStretch(0, 1)
        cards.setStretch(1, 1)
        content = QWidget()
        content.setMaximumWidth(940)
        content.setLayout(column(top, cards, gap=20))
        centred = row(STRETCH, content, STRETCH)
        centred.setStretch(1, 100)
        self.setLayout(column(STRETCH, centred, STRETCH, margins=24))

    def _summary(self) -> str:
        scenario, fleet = self.scenario, self.scenario.vehicles
        ends = [vehicle.shift_end for vehicle in fleet]
        hours = ""
        if fleet and None not in ends:
            words = Wording(scenario, None, self._window.units)
            hours = words.period(min(v.shift_start for v in fleet), max(end or 0 for end in ends))
        count = tr("1 vehicle") if len(fleet) == 1 else tr("{n} vehicles").format(n=len(fleet))
        return joined(count, hours, TRAVEL_NAMES[scenario.travel.kind], scenario.timezone or "")

    def _day_name(self, day: date) -> str:
        names = {-1: tr("Yesterday"), 0: tr("Today"), 1: tr("Tomorrow")}
        return joined(names.get((day - self.today).days, ""), f"{day:%A} {day.day} {day:%B}")

    @property
    def _needs_made_up_requests(self) -> bool:
        return not self.scenario.requests and days.can_make_up_requests(self.scenario)

    @property
    def _under_way(self) -> Earlier | None:
        shift = self._shifts.get(self.day.value)
        return shift if shift and not shift.has_ended else None

    @property
    def _previous_day(self) -> date | None:
        return max((day for day in self._shifts if day <= self.day.value), default=None)

    def _renew(self) -> None:
        day, before, notes = self.day.value, self._previous_day, []
        previous = None if before is None or self._under_way else self._shifts[before]
        self.carry_over.setVisible(can_carry := previous is not None and not previous.trouble)
        self.carry_over.setChecked(can_carry)
        if previous is not None:
            text = tr("Carry over the fleet of {day:%a %d %b} and its open requests ({count})")
            self.carry_over.setText(text.format(day=before, count=previous.unfinished))
            notes.append(previous.trouble)
        dated = days.dated_for(self.scenario, day)
        text = tr("With the scenario's requests ({count:,})")
        self.with_requests.setText(text.format(count=len(dated or self.scenario.requests)))
        self.with_requests.setVisible(bool(self.scenario.requests) and not self._under_way)
        self.with_requests.setChecked(bool(dated) and day not in self._shifts)
        if self._under_way:
            notes.append(tr("This day's shift has begun. It goes on where it was left."))
        elif self._working_day > self.today and day <= self._working_day:
            notes.append(tr("Today's working hours are over. Tomorrow's work can be planned now."))
        self.note.setText(" ".join([*filter(None, notes), tr("The diary's bookings are added.")]))
        self.live.set_words(tr("Resume the shift") if self._under_way else tr("Start a live shift"))

    def _start_live(self) -> None:
        folder, day, before = self.folder, self.day.value, self._previous_day
        if (shift := self._under_way) is not None:
            resume = opening.resumed
            self._window.launch(self.scenario.name, lambda tell: resume(shift.log, tell), folder)
            return
        scenario = replace(self.scenario, timezone=self.scenario.timezone or system_time_zone())
        earlier = self._shifts[before].log if before and self.carry_over.isChecked() else None
        with_requests = self.with_requests.isChecked()

        def work(progress: Progress) -> opening.Opened:
            today = days.live_day(scenario, day, with_requests)
            if earlier is not None:
                today = days.carried_over(today, earlier, folder)
            return opening.started(starts.live(today, Mode.ASSISTED), progress)

        self._window.launch(scenario.name, work, folder)

    def _start_practice(self) -> None:
        scenario, today, seed = self.scenario, self.today, random.randrange(2**31)
        mishaps = Mishaps(seed) if self.mishaps.isChecked() else None
        make_up = self._needs_made_up_requests

        def work(progress: Progress) -> opening.Opened:
            day = days.practice_day(scenario, today, seed, progress) if make_up else scenario
            return opening.started(starts.practice(day, Mode.ASSISTED, mishaps), progress)

        self._window.launch(scenario.name, work, self.folder)


def _tick(text: str) -> QCheckBox:
    box = QCheckBox(text)
    reach_by_tab(box)
    return box


def _card(symbol: str, title: str, about: str, *parts: Part) -> QWidget:
    top = row(Symbol(symbol, "accent", 26), Label(title, size=17, strong=True), gap=10)
    return surface("card", column(top, Label(about, wrap=True), 4, *parts, gap=10, margins=22))
