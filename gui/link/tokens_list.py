"""Who holds a token, and making and revoking them."""

from collections import Counter

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit, QWidget

from engine.link.tokens import Kind
from engine.model import FleetdeskError
from engine.shift.views.language import tr
from gui.link.switch import LinkSwitch
from gui.setup.fields import TextField
from gui.widgets.buttons import Button
from gui.widgets.layouts import column, row
from gui.widgets.plain_list import PlainList
from gui.widgets.text import Label, heading

_HOLDERS = {
    Kind.ORDERS: tr("Order system {name}"),
    Kind.DRIVER: tr("Driver of {name}"),
    Kind.CUSTOMER: tr("Customer of {name}"),
}


class TokensList(QWidget):
    def __init__(self, switch: LinkSwitch) -> None:
        super().__init__()
        self._switch = switch
        self._holders: list[tuple[Kind, str]] = []
        self.make = Button(tr("Make a token"), self._make)
        self.name = TextField(
            tr("A new order system"), blank=tr("Its name, such as Web shop"), beside=[self.make]
        )
        self.name.box.returnPressed.connect(self._make)
        self.token = QLineEdit(readOnly=True)
        self.token.setAccessibleName(tr("The new token"))
        self.copy = Button(
            tr("Copy"), lambda: QGuiApplication.clipboard().setText(self.token.text())
        )
        once = Label(tr("Copy it now. It is never shown again."), "at_risk", 12)
        self._fresh = QWidget()
        self._fresh.setLayout(column(row(self.token, self.copy, gap=4), once, gap=3))
        self.holders = PlainList(tr("Who holds a token"))
        self.revoke = Button(tr("Revoke"), self._revoke)
        self.holders.currentRowChanged.connect(lambda at: self.revoke.setEnabled(at >= 0))
        self._note = Label(tone="muted", size=12, wrap=True)
        foot = row(self._note, self.revoke)
        foot.setStretchFactor(self._note, 1)
        layout = column(heading(tr("Who may use it")), self.name, self._fresh, self.holders, foot)
        layout.setStretchFactor(self.holders, 1)
        self.setLayout(layout)
        self._fresh.hide()
        switch.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        note = tr(
            "For a driver's QR code or a customer's link, right-click the vehicle or request."
        )
        try:
            counts = Counter((grant.kind, grant.subject) for grant in self._switch.tokens.grants)
        except FleetdeskError as error:
            counts, note = Counter(), str(error)
        self._note.setText(note)
        self._holders = sorted(counts, key=lambda holder: list(Kind).index(holder[0]))
        self.holders.clear()
        for kind, name in self._holders:
            many = tr("  ·  {count} tokens").format(count=counts[kind, name])
            text = _HOLDERS[kind].format(name=name)
            self.holders.addItem(text + many if counts[kind, name] > 1 else text)
        self.revoke.setEnabled(False)

    def _make(self) -> None:
        if self.name.check() and (token := self._switch.issue(Kind.ORDERS, self.name.value)):
            self.name.show_value(None)
            self.token.setText(token)
            self._fresh.show()

    def _revoke(self) -> None:
        if (at := self.holders.currentRow()) >= 0 and self._switch.revoke(*self._holders[at]):
            self._fresh.hide()
