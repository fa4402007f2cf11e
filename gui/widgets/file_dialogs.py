"""Asking for files, while the shift runs on."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.shift.views.language import tr
from gui.folders import shifts_folder


def ask_for_files(parent: QWidget, title: str, kinds: str, start: str | Path) -> QFileDialog:
    """Not yet shown. It blocks no window."""
    dialog = QFileDialog(parent, title, str(start), kinds)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return dialog


def ask_for_logs(parent: QWidget, title: str, use: Callable[[Sequence[Path]], object]) -> None:
    dialog = ask_for_files(parent, title, tr("Shifts (*.shift)"), shifts_folder())
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    dialog.filesSelected.connect(lambda names: use([Path(name) for name in names]))
    dialog.show()
