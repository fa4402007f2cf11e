"""The first page: the demo, the examples, recent shifts, and ways to open your own."""

import tomllib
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
from gui.theme.style import ICONS
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, Part, column, row, surface
from gui.widgets.text import Label, ShortLabel, Symbol, plain_tip

_RECENT_SHOWN = 7

#: The action, its icon, and what it is for.
WAYS_IN = (
    ("open_scenario", "folder-outline", tr("Your own fleet and requests")),
    ("open_shift", "history", tr("Wind a .shift file back and forth")),
    ("open_foreign", "file-import-outline", tr("Li & Lim, Sartori & Buriol, Cordeau, VROOM")),
)

_TRAVEL_NAMES = {
    "plane": tr("On a plane"),
    "straight": tr("As the crow flies"),
    "matrix": tr("By a table of times"),
    "roads": tr("On real streets"),
}


class Entry(Button):
    def __init__(self, symbol: str, title: str, about: str, on_click: Callable[[], object]) -> None:
        super().__init__("", on_click, role="entry")
        self.setAccessibleName(title)
        self.setAccessibleDescription(about)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        words = column(ShortLabel(title, strong=True), ShortLabel(about, "muted", 12), gap=1)
        self.setLayout(row(Symbol(symbol, "accent", 22), words, gap=12, margins=(10, 7, 10, 7)))
        self.setFixedHeight(50)


class WelcomePage(QScrollArea):
    def __init__(
        self, actions: Actions, recent: Sequence[Path], open_path: Callable[[Path], None]
    ) -> None:
        super().__init__(widgetResizable=True)
        self._open_path = open_path
        self.demo = Button(
            tr("Start the demo"), actions["demo"].trigger, role="primary", symbol="play"
        )
        self.demo.setMinimumSize(170, 40)
        self.ways_in = [
            Entry(symbol, actions[name].text(), about, actions[name].trigger)
            for name, symbol, about in WAYS_IN
        ]
        examples = sorted(resources.SCENARIOS.glob("*/scenario.toml"))
        self.examples = [self._example(f.parent) for f in examples if f.parent != resources.DEMO]
        self.recent = [self._recent(path) for path in recent[:_RECENT_SHOWN]]
        no_recent = tr("Every shift is saved as it happens, and will be listed here for replay.")
        lists = row(_section(tr("Open"), self.ways_in), gap=16)
        if self.examples:
            lists.addWidget(_section(tr("Examples"), self.examples))
        lists.addWidget(_section(tr("Recent"), self.recent, no_recent))
        for at in range(lists.count()):
            lists.setStretch(at, 1)
        content = QWidget()
        content.setMaximumWidth(1080)
        content.setLayout(column(_masthead(), 12, self._demo_card(), lists, gap=16))
        centred = row(STRETCH, content, STRETCH)
        centred.setStretchFactor(content, 100)
        self.setWidget(surface("window", column(STRETCH, centred, STRETCH, margins=24)))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def _demo_card(self) -> QWidget:
        title = Label(tr("Dispatch a courier day in central Helsinki"), size=17, strong=True)
        about = tr(
            "Real streets and simulated drivers. Requests come in, each vehicle makes its offer, "
            "and you decide."
        )
        words = column(title, Label(about, "muted", wrap=True), gap=4)
        layout = row(
            Symbol("map-marker-path", "accent", 44), words, 16, self.demo, gap=16, margins=22
        )
        layout.setStretch(1, 1)
        return surface("card", layout)

    def _example(self, folder: Path) -> Entry:
        name, about = _title_of(folder)
        return Entry("play-circle-outline", name, about, lambda: self._open_path(folder))

    def _recent(self, path: Path) -> Entry:
        if path.suffix.lower() == ".shift":
            saved = datetime.fromtimestamp(path.stat().st_mtime)
            symbol, about = "history", joined(tr("Replay"), f"{saved:%d %b %Y, %H:%M}")
            name = shift_name(path)
        else:
            symbol, name, about = "folder-outline", path.name, str(path.parent)
        entry = Entry(symbol, name, about, lambda: self._open_path(path))
        entry.setToolTip(plain_tip(str(path)))
        return entry


def _masthead() -> Part:
    logo = QLabel()
    logo.setPixmap(QIcon(str(ICONS / "fleetdesk.svg")).pixmap(56, 56))
    tagline = Label(tr("What needs you now, where everyone is, and who will be late."), "muted", 14)
    return row(
        logo, column(Label("Fleetdesk", size=28, strong=True), tagline, gap=0), STRETCH, gap=16
    )


def _section(title: str, entries: Sequence[Entry], if_empty: str = "") -> QWidget:
    heading = Label(title.upper(), "muted", 11, strong=True)
    body: list[Part] = [*entries] or [row(Label(if_empty, "muted", wrap=True), margins=10)]
    layout = column(row(heading, margins=(10, 6, 10, 6)), *body, STRETCH, gap=0, margins=10)
    return surface("card", layout)


def _title_of(folder: Path) -> tuple[str, str]:
    """A bundled scenario's name, and its kind of travel and policy."""
    text = (folder / "scenario.toml").read_text(encoding="utf-8")
    settings = tomllib.loads(text)
    travel = _TRAVEL_NAMES.get(settings.get("travel", {}).get("kind"), "")
    policy = settings.get("dispatch", {}).get("policy", "auto")
    return settings.get("name", folder.name), joined(travel, policy)
