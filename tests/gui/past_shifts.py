"""For the tests of resuming and replaying. Run as a module, it is a window waiting to be killed."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QPushButton

from engine.shift.commands import Accept, Pin, SetPaused
from engine.shift.events import Mode
from gui.main_window import MainWindow
from tests.gui.waiting import wait_until


def choose(user, path):
    dialog = next(each for each in user.window.findChildren(QFileDialog) if each.isVisible())
    dialog.setDirectory(str(path.parent))
    dialog.findChild(QLineEdit, "fileNameEdit").setText(path.name)
    dialog.accept()


def button_in(widget, text):
    return next(each for each in widget.findChildren(QPushButton) if each.text().startswith(text))


@contextmanager
def window_at_work(scenario):
    """Gives the process and its log, once it has been told that R1 is accepted and pinned."""
    command = [sys.executable, "-m", "tests.gui.past_shifts", str(scenario)]
    root = Path(__file__).parents[2]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=root) as process:
        try:
            yield process, Path(os.fsdecode(process.stdout.readline().strip()))
        finally:
            process.kill()


def main(scenario):
    app = QApplication([])
    window = MainWindow()
    window.show()
    window.open_path(scenario, Mode.MANUAL)
    wait_until(lambda: window.desk and window.desk.model.state.pending)
    model = window.desk.model
    model.send(SetPaused(True))
    model.send(Accept("R1", "Far"))
    model.send(Pin("R1"), then=lambda: print(window.desk.log, flush=True))
    app.exec()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
