"""Working the real window with clicks and keys, on the real engine."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from engine.shift.events import Mode
from gui.main_window import MainWindow

#: Long enough to compile the kernels on a first run.
OPENING_MS = 600_000

SETTINGS = """
name = "Test <b>town</b>"
start = 2026-03-02T08:00:00
currency = "€"
[travel]
kind = "plane"
speed_kmh = 60
[dispatch]
policy = "insert"
"""
VEHICLES = "id,start_x,start_y,capacity\nNear,0,0,4\nFar,10,0,4\nTiny,0,1,1\n"
REQUESTS = (
    "id,pickup_x,pickup_y,dropoff_x,dropoff_y,load,pickup_earliest,pickup_latest,revenue,notes\n"
    "R1,1,0,4,0,2,30,,50,<b>fragile</b>\n"
    "R2,2,0,5,0,2,30,,50,\n"
    "R3,90,0,91,0,1,,20,500,\n"
)


def write_scenario(folder, requests=REQUESTS, vehicles=VEHICLES, settings=SETTINGS):
    folder.mkdir(exist_ok=True)
    files = {"scenario.toml": settings, "vehicles.csv": vehicles, "requests.csv": requests}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


class Driver:
    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.start()

    def start(self):
        self.window = MainWindow()
        self.qtbot.addWidget(self.window)
        self.window.resize(1366, 768)
        self.window.show()
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def restart(self):
        self.window.close()
        self.start()

    @property
    def desk(self):
        return self.window.desk

    @property
    def model(self):
        return self.desk.model

    def panel(self, name):
        return self.desk.docks.panel(name)

    def record(self, request):
        return self.model.state.requests[request]

    def until(self, condition, timeout=20_000):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=timeout)

    def open(self, path, mode=Mode.MANUAL):
        self.window.open_path(path, mode)
        self.until_open()

    def until_open(self):
        self.until(lambda: self.desk or hasattr(self.window.page, "message"), OPENING_MS)

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.qtbot.keyClick(QApplication.focusWidget() or self.window, key, modifier)

    def click(self, widget, at=None):
        self.until(lambda: widget.isVisible() and widget.isEnabled())
        self.qtbot.mouseClick(widget, Qt.MouseButton.LeftButton, pos=at or widget.rect().center())

    def click_row(self, view, key):
        self.until(lambda: key in view.rows.keys)
        index = view.rows.index(view.rows.row_of(key), 0)
        view.scrollTo(index)
        self.click(view.viewport(), view.visualRect(index).center())

    def click_tab(self, name, beside="timeline"):
        self.click(self.desk.docks.docks[beside].tabs[name])
        return self.panel(name)

    def pick(self, request):
        """Click it in the inbox, and wait for its full quote."""
        self.click_row(self.panel("inbox").requests, request)
        self.until(
            lambda: (
                (quote := self.model.quote)
                and len(quote.offers) + len(quote.refusals) == len(self.model.state.vehicles)
            )
        )

    def accept(self, request):
        self.pick(request)
        self.press(Qt.Key.Key_A)
        self.until(lambda: request not in self.model.state.pending)

    def run_flat_out(self):
        speed = self.desk.header.speed
        self.qtbot.keyClick(speed, Qt.Key.Key_End)
        if self.model.snapshot.paused:
            self.click(self.desk.header.pause)


def words_in(cards):
    entries = (cards.entry_of(key) for key in cards.rows.keys)
    return "\n".join(entry if isinstance(entry, str) else entry.spoken for entry in entries)


def column_of(table, column):
    return [table.rows.line_at(row, column).text for row in range(table.rows.rowCount())]
