"""The link's switch and settings."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFileDialog, QWidget

from engine.link.listening import EVERY_NETWORK, LOOPBACK, Listening
from engine.shift.views.language import tr
from gui.link.switch import LinkSwitch
from gui.link.tokens_list import TokensList
from gui.setup.fields import ChoiceField, TextField, all_valid, grid
from gui.setup.notation import Notation
from gui.setup.side_window import SideWindow
from gui.widgets.buttons import Button
from gui.widgets.layouts import STRETCH, column, row, surface
from gui.widgets.text import Label, heading

if TYPE_CHECKING:
    from gui.main_window import MainWindow

_REACH = {LOOPBACK: tr("This computer only"), EVERY_NETWORK: tr("The network")}
_UNENCRYPTED = tr("Without a certificate, anyone on the network can read tokens and addresses.")


def _port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise ValueError(tr("From 1 to 65535"))
    return int(text)


class LinkWindow(SideWindow):
    def __init__(self, main: "MainWindow", switch: LinkSwitch) -> None:
        super().__init__(main, tr("Link"), QSize(900, 480))
        self._switch = switch
        self.toggle = Button("", self._toggle, role="primary")
        self.status = Label(size=13, strong=True, wrap=True)
        self.status.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._form = self._make_form()
        self._locked = Label(tr("Turn the link off to change these."), "muted", 12)
        self.tokens = TokensList(switch)
        title = Label(tr("Link to orders, drivers and GPS"), size=18, strong=True)
        top = row(column(title, self.status, gap=3), self.toggle, margins=(20, 12, 20, 12))
        top.setStretch(0, 1)
        left = column(heading(tr("How it is reached")), self._form, self._locked, STRETCH)
        body = row(left, self.tokens, gap=28, margins=(20, 16, 20, 16))
        for side in range(2):
            body.setStretch(side, 1)
        layout = column(surface("bar", top), surface("panel", body), gap=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        switch.changed.connect(self._refresh)
        switch.destroyed.connect(self.close)
        self._refresh()

    def _make_form(self) -> QWidget:
        self.host = ChoiceField(tr("Open to"), _REACH)
        self.port = TextField(tr("Port"), Notation(_port, str))
        self.certificate = self._file_field(tr("Certificate"), tr("None: not encrypted"))
        self.key = self._file_field(tr("Private key"), tr("In the certificate's file"))
        self.public_url = TextField(
            tr("Public address"),
            empty="",
            blank="https://desk.example.org",
            hint=tr("Where phones on the road reach it, by a tunnel or a name of your own."),
        )
        self._warning = Label(_UNENCRYPTED, "at_risk", 12, wrap=True)
        self._fields = {name: getattr(self, name) for name in Listening._fields}
        for name, field in self._fields.items():
            field.show_value(getattr(self._switch.listening, name))
            field.edited.connect(self._warn)
        form = QWidget()
        lines = ([self.host, self.port], [self.certificate], [self.key], [self.public_url])
        form.setLayout(column(grid(*lines), self._warning))
        return form

    def _file_field(self, title: str, blank: str) -> TextField:
        def choose() -> None:
            dialog = QFileDialog(self, title)
            dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
            dialog.fileSelected.connect(lambda name: field.show_value(Path(name)))
            dialog.fileSelected.connect(self._warn)
            dialog.open()

        button = Button(tr("Choose…"), choose)
        field = TextField(title, Notation(Path, str), empty=None, blank=blank, beside=[button])
        return field

    def _warn(self) -> None:
        is_plain = not self.certificate.box.text().strip()
        self._warning.setVisible(self.host.value == EVERY_NETWORK and is_plain)

    def _toggle(self) -> None:
        if self._switch.is_on:
            self._switch.turn_off()
        elif all_valid(self._fields.values()):
            self._switch.configure(Listening(*(field.value for field in self._fields.values())))
            self._switch.turn_on()

    def _refresh(self) -> None:
        is_on = self._switch.is_on
        self.toggle.set_words(tr("Turn off") if is_on else tr("Turn on"))
        self.status.show_line(self._switch.status)
        self._form.setEnabled(not is_on)
        self._locked.setVisible(is_on)
        self._warn()
