"""Working the start page and the scenario's editor."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from engine.formats.scenario import read_scenario
from gui.pages.message import ProblemPage
from gui.setup.editor import ScenarioEditor
from gui.setup.start_page import StartPage
from tests.gui.driver import OPENING_MS

ZONE = "Europe/Berlin"
ALL_DAY = f'name = "Town"\ntimezone = "{ZONE}"\n[travel]\nkind = "plane"\n'
NO_REQUESTS = "id,pickup_x,pickup_y\n"


def type_in(user, field, text):
    user.click(field.box)
    field.box.selectAll()
    user.qtbot.keyClick(field.box, Qt.Key.Key_Delete)
    user.qtbot.keyClicks(field.box, text)


def start_page(user):
    user.until(lambda: isinstance(user.window.page, StartPage))
    return user.window.page


def choose_file(user, path):
    dialog = next(each for each in user.window.findChildren(QFileDialog) if each.isVisible())
    dialog.selectFile(str(path))
    dialog.accept()


def open_folder(user, folder):
    user.click(user.window.page.ways_in[0])
    choose_file(user, folder)
    return start_page(user)


def open_editor(user):
    user.click(start_page(user).edit)
    editor = user.window.findChild(ScenarioEditor)
    user.until(lambda: editor.sections or editor.findChild(ProblemPage), OPENING_MS)
    assert editor.sections, editor.findChild(ProblemPage).message.text()
    return editor


def turn_to(user, editor, name):
    user.click(editor.tabs[name])
    return editor.sections[name]


def save(user, editor):
    user.click(editor.save)
    user.until(
        lambda: editor.status.text().startswith(("Saved", "Not saved.", "Not saved:")), OPENING_MS
    )
    assert editor.status.text().startswith("Saved"), editor.status.text()
    return read_scenario(editor.folder)


def start(user, button):
    user.click(getattr(start_page(user), button))
    user.until_open()
    assert user.desk is not None, user.window.page.message.text()
