"""The first page: the demo, your own fleets, the examples and recent shifts."""

from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QScrollArea, QWidget

import resources
from engine.shift.views.language import tr
from engine.shift.views.wording import joined
from gui.actions.action import Actions
from gui.folders import shift_name
from gui.replay.resuming import standing_of
from gui.setup.homes import SETTINGS_FILE, own_scenarios, title_of
from gui.theme.style import ICONS
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, Part, column, row, surface
from gui.widgets.text import Label, ShortLabel, Symbol, heading, plain_tip

_RECENT_SHOWN = 7

#: The action, its icon, and what it is for.
WAYS_IN = (
    ("open_scenario", "folder-outline", tr("Your own fleet and requests")),
    ("open_shift", "history", tr("Wind a .shift file back and forth")),
    ("import_sheet", "table-arrow-left", tr("Or drop one here: CSV, Excel, ODS")),
    ("open_foreign", "file-import-outline", tr("Li & Lim, Sartori, Cordeau, Grubhub, VROOM")),
)

#: What each example shows, by its folder.
_EXAMPLES = {
    "corridor": tr("Where idle vehicles should wait"),
    "meals": tr("Meals by bike, from slow kitchens"),
    "pooling": tr("500 minibuses that share rides"),
    "priority": tr("Some held back for urgent work"),
    "relay": tr("Loads change van at a hub"),
    "truckloads": tr("Ten trucks, one load at a time"),
}


class Entry(Button):
    def __init__(self, symbol: str, title: str, about: str, on_click: Callable[[], object]) -> None:
        super().__init__("", on_click, role="entry")
        self.setAccessibleName(title)
        self.setAccessibleDescription(about)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        words = column(ShortLabel(title, strong=True), ShortLabel(about, "muted", 12), gap=1)
        self.line = row(Symbol(symbol, "accent", 22), words, gap=12, margins=(10, 7, 10, 7))
        self.line.setStretch(1, 1)
        self.setLayout(self.line)
        self.setFixedHeight(50)


class WelcomePage(QScrollArea):
    """`open_path` starts or replays at once; `show_scenario` goes to a scenario's own page."""

    def __init__(
        self,
        actions: Actions,
        recent: Sequence[Path],
        open_path: Callable[[Path], None],
        show_scenario: Callable[[Path], None],
        resume: Callable[[Path], None],
    ) -> None:
        super().__init__(widgetResizable=True)
        self._resume = resume
        self._open_path, self._show_scenario = open_path, show_scenario
        folders = [path for path in recent if (path / SETTINGS_FILE).is_file()]
        own = dict.fromkeys(folder.resolve() for folder in (*folders, *own_scenarios()))
        self.fleets = [self._fleet(folder) for folder in own]
        first_step = "" if self.fleets else "primary"
        self.demo = Button(
            tr("Start the demo"), actions["demo"].trigger, role=first_step, symbol="play"
        )
        self.new = Button(tr("New fleet…"), actions["new_fleet"].trigger, symbol="plus")
        self.demo_options = Button(tr("Options…"), lambda: show_scenario(resources.DEMO))
        self.ways_in = [
            Entry(symbol, actions[name].text(), about, actions[name].trigger)
            for name, symbol, about in WAYS_IN
        ]
        examples = sorted(resources.SCENARIOS.glob("*/scenario.toml"))
        self.examples = [self._example(f.parent) for f in examples if f.parent != resources.DEMO]
        files = [path for path in recent if path not in folders]
        self.recent = [self._recent(path) for path in files[:_RECENT_SHOWN]]
        self.planning = Entry(
            "chart-line",
            tr("Plan ahead"),
            tr("Fleet size, policy, rosters, hubs and risk"),
            actions["planning"].trigger,
        )
        content = QWidget()
        content.setMaximumWidth(1080)
        content.setLayout(
            column(_masthead(self.planning), 4, self._invitations(), self._lists(), gap=16)
        )
        centred = row(STRETCH, content, STRETCH)
        centred.setStretchFactor(content, 100)
        self.setWidget(surface("window", column(STRETCH, centred, STRETCH, margins=24)))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _invitations(self) -> Part:
        demo = _invitation(
            "map-marker-path",
            tr("Dispatch a courier day in central Helsinki"),
            tr("Simulated drivers on real streets, and you decide."),
            row(self.demo, self.demo_options, STRETCH),
        )
        own = _invitation(
            "town-hall",
            tr("Work in your own town"),
            tr("Four questions, and you are ready for a live shift."),
            row(self.new, STRETCH),
        )
        return _evenly(demo, own)

    def _lists(self) -> Part:
        no_recent = tr("Every shift is saved as it happens, and will be listed here for replay.")
        own = [_section(tr("Your fleets"), self.fleets)] if self.fleets else []
        return _evenly(
            column(*own, _section(tr("Open"), self.ways_in), gap=16),
            _section(tr("Examples"), self.examples),
            _section(tr("Recent"), self.recent, no_recent),
        )

    def _fleet(self, folder: Path) -> Entry:
        name, travel = title_of(folder)
        about = joined(travel, "" if folder.name == name else folder.name)
        entry = Entry("truck-outline", name, about, lambda: self._show_scenario(folder))
        entry.setToolTip(plain_tip(str(folder)))
        return entry

    def _example(self, folder: Path) -> Entry:
        name, travel = title_of(folder)
        about = _EXAMPLES.get(folder.name, travel)
        entry = Entry("play-circle-outline", name, about, lambda: self._open_path(folder))
        options = Button(
            "",
            lambda: self._show_scenario(folder),
            role="quiet",
            symbol="tune",
            tip=tr("Options for {name}").format(name=name),
        )
        entry.line.addWidget(options)
        return entry

    def _recent(self, path: Path) -> Entry:
        can_resume = False
        if path.suffix.lower() == ".shift":
            saved = datetime.fromtimestamp(path.stat().st_mtime)
            standing, can_resume = standing_of(path)
            symbol, about = "history", joined(standing, f"{saved:%d %b %Y, %H:%M}")
            name = shift_name(path)
        else:
            symbol, name, about = "folder-outline", path.name, str(path.parent)
        entry = Entry(symbol, name, about, lambda: self._open_path(path))
        entry.setToolTip(plain_tip(str(path)))
        if can_resume:
            entry.line.addWidget(Button(tr("Resume"), lambda: self._resume(path), role="link"))
        return entry


def _masthead(entry: Entry) -> Part:
    logo = QLabel()
    logo.setPixmap(QIcon(str(ICONS / "fleetdesk.svg")).pixmap(56, 56))
    tagline = Label(tr("What needs you now, where everyone is, and who will be late."), "muted", 14)
    name = column(Label("Fleetdesk", size=28, strong=True), tagline, gap=0)
    entry.setFixedWidth(336)
    return row(logo, name, STRETCH, surface("card", row(entry, margins=5)), gap=16)


def _section(title: str, entries: Sequence[Entry], if_empty: str = "") -> QWidget:
    body: list[Part] = [*entries] or [row(Label(if_empty, "muted", wrap=True), margins=10)]
    layout = column(row(heading(title), margins=(10, 6, 10, 6)), *body, STRETCH, gap=0, margins=10)
    return surface("card", layout)


def _invitation(symbol: str, title: str, about: str, buttons: Part) -> QWidget:
    words = Label(title, size=17, strong=True), Label(about, "muted", wrap=True)
    layout = row(
        Symbol(symbol, "accent", 44), column(*words, 6, buttons, gap=4), gap=16, margins=18
    )
    return surface("card", layout)


def _evenly(*parts: Part) -> Part:
    layout = row(*parts, gap=16)
    for at in range(layout.count()):
        layout.setStretch(at, 1)
    return layout
