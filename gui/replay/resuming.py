"""Shifts that were left with work to do."""

from pathlib import Path
from typing import TYPE_CHECKING

from engine.model import FleetdeskError, StorageError
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.storage import open_replay
from engine.storage.summary import Condition, Summary, summarise
from engine.travel import Progress
from gui.folders import shifts_folder
from gui.opening import Opened, resumed
from gui.setup.homes import shift_after
from gui.widgets.buttons import Button
from gui.widgets.notices import Banner

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_CONDITION_NAMES = {
    Condition.IN_USE: tr("In use"),
    Condition.CRASHED: tr("Cut short"),
    Condition.UNFINISHED: tr("Unfinished"),
    Condition.FINISHED: tr("Replay"),
    None: tr("Unreadable"),
}


def resume(window: "MainWindow", log: Path) -> None:
    following = shift_after(window.preferences, log)

    def work(progress: Progress) -> Opened:
        opened = resumed(log, progress)
        if following is None:
            return opened
        return opened._replace(caution=_doubled_work(opened.source.snapshot.state, following))

    window.launch(log.name, work)


def _doubled_work(state: ShiftState, following: Path) -> str:
    from gui.setup.days import doubled_work

    try:
        return doubled_work(state, open_replay(following).final)
    except FleetdeskError:  # Trouble with another day's file must not keep this one shut.
        return ""


def standing_of(log: Path) -> tuple[str, bool]:
    """A word for how a log stands, and whether it can be resumed."""
    summary = _summary_of(log)
    condition = summary.condition if summary else None
    return _CONDITION_NAMES[condition], condition is not None and condition.has_work_left


def offer_to_resume(window: "MainWindow") -> None:
    """A banner for the latest shift that a crash cut short, a live one before any practice."""
    left = window.preferences.text("left").splitlines()
    # A journal beside a log shows that it was never closed, even if the recent list is lost.
    unclosed = (wal.with_suffix(".shift") for wal in shifts_folder().glob("*.shift-wal"))
    logs = {p.resolve() for p in (*window.preferences.recent, *unclosed) if p.suffix == ".shift"}
    summaries = filter(None, map(_summary_of, logs))
    crashed = [s for s in summaries if s.condition is Condition.CRASHED and _mark(s) not in left]
    if not crashed:
        return
    shift = max(crashed, key=lambda each: (not each.practice, each.created))

    def leave() -> None:
        window.preferences.remember("left", "\n".join([*left, _mark(shift)]))
        banner.dismiss()

    text = tr("{name}, begun on {day}, was cut short at {time}. All that was confirmed is saved.")
    day, time = f"{shift.created.astimezone():%d %b}", shift.calendar.clock(shift.end)
    buttons = [
        Button(tr("Resume the shift"), lambda: resume(window, shift.path), role="primary"),
        Button(tr("Leave it"), leave),
    ]
    banner = Banner(text.format(name=shift.name, day=day, time=time), "at_risk", buttons=buttons)
    window.show_banner(banner)


def _mark(shift: Summary) -> str:
    """It changes if the shift is resumed, so that a second crash is told of again."""
    return f"{shift.created.isoformat()} {shift.events}"


def _summary_of(log: Path) -> Summary | None:
    try:
        return summarise(log)
    except StorageError:
        return None
