"""A scenario's own page, from which its live and practice shifts are started."""

import random
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace
from PySide6.QtWidgets import QCheckBox, QWidget

from engine.model import Request
from engine.shift import starts
from engine.shift.commands import Submit
from engine.shift.events import Mishaps, Mode
from engine.shift.views.language import tr
from engine.shift.views.wording import Wording, joined
from engine.travel import Progress
from gui import opening
from gui.setup import days
from gui.setup.choices import system_time_zone
from gui.setup.fields import ChoiceField
from gui.setup.homes import TRAVEL_NAMES
from gui.setup.standing import Earlier, Standing
from gui.widgets.buttons import Button, reach_by_tab
from gui.widgets.layouts import STRETCH, Part, column, row, surface
from gui.widgets.text import Label, ShortLabel, Symbol

if TYPE_CHECKING:
    from gui.main_window import MainWindow


class StartPage(QWidget):
    def __init__(self, window: "MainWindow", standing: Standing, day: date | None = None) -> None:
        super().__init__()
        self._window = window
        self.folder, self.scenario, now, self._shifts = standing
        self.today, self._is_handing_over = now.date(), day is not None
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
            tr("Real work, on the wall clock. Stops are marked as they are done."),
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
        return shift if shift and shift.state and not shift.state.ended else None

    @property
    def _previous_day(self) -> date | None:
        """That of the last shift before the one that would be started or resumed."""
        last = self.day.value - days.DAY if self._under_way else self.day.value
        return max((day for day in self._shifts if day <= last), default=None)

    def _left_behind(self) -> tuple[Request, ...]:
        """For a shift that was opened before the previous one was over."""
        before, shift = self._previous_day, self._under_way
        earlier = self._shifts[before].state if before else None
        return days.left_behind(earlier, shift.state) if earlier and shift and shift.state else ()

    def _offer_carry_over(self) -> str:
        """Returns what must be said about it."""
        before = self._previous_day
        previous = self._shifts[before] if before else None
        count = len(self._left_behind()) if self._under_way else previous and previous.unfinished
        if not before or not previous or not previous.state or (self._under_way and not count):
            self.carry_over.setChecked(False)
            self.carry_over.hide()
            return previous.trouble if previous else ""
        text = tr("Carry over the fleet of {day:%a %d %b} and its open requests ({count})")
        if self._under_way:
            text = tr("Carry over the open requests of {day:%a %d %b} ({count})")
        is_over = previous.state.ended or before < self._working_day or self._is_handing_over
        self.carry_over.setText(text.format(day=before, count=count))
        self.carry_over.setChecked(is_over)
        self.carry_over.show()
        return "" if is_over else tr("That shift is still under way; carry over once it is done.")

    def _doubled_work(self) -> str:
        shift, following = self._under_way, self._shifts.get(self.day.value + days.DAY)
        if not (shift and shift.state and following and following.state):
            return ""
        return days.doubled_work(shift.state, following.state)

    def _renew(self) -> None:
        day, notes = self.day.value, [self._offer_carry_over(), self._doubled_work()]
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
            self._resume(shift.log, self._left_behind() if self.carry_over.isChecked() else ())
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

    def _resume(self, log: Path, carried: tuple[Request, ...]) -> None:
        def work(progress: Progress) -> opening.Opened:
            opened = opening.resumed(log, progress)
            if carried:
                now = opened.source.snapshot.now
                opened.source.send(Submit(tuple(replace(each, received=now) for each in carried)))
            return opened

        self._window.launch(self.scenario.name, work, self.folder)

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
