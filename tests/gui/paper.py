"""Choosing files, and reading what was printed."""

import pypdfium2
from PySide6.QtWidgets import QFileDialog, QLineEdit

from gui.widgets.notices import Banner


def shown(user, kind):
    def visible():
        return [each for each in user.window.findChildren(kind) if each.isVisible()]

    user.until(visible)
    return visible()[-1]


def choose_file(user, typed):
    dialog = shown(user, QFileDialog)
    assert not dialog.isModal()
    dialog.findChild(QLineEdit).setText(str(typed))
    dialog.accept()


def save_as(user, path):
    """Returns what the user is told."""
    choose_file(user, path)
    user.until(lambda: outcomes(user))
    return outcomes(user)[-1]


def outcomes(user):
    banners = user.window.findChildren(Banner, "saved")
    return [banner.message.text() for banner in banners if not banner.isHidden()]


def pages_of(path):
    with pypdfium2.PdfDocument(path) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]
