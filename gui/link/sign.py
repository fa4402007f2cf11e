"""The sign in the header that the link is on, or has failed."""

from PySide6.QtGui import QAction

from engine.shift.views.language import tr
from gui.link.switch import LinkSwitch
from gui.theme.icons import icon
from gui.widgets.buttons import Button


class LinkSign(Button):
    def __init__(self, switch: LinkSwitch, open_settings: QAction) -> None:
        self._switch = switch
        super().__init__("", open_settings.trigger, role="link")
        switch.changed.connect(self.refresh)

    def _tint(self) -> None:
        failed = self._switch.failure
        self.setIcon(icon("alert-octagon", "late") if failed else icon("access-point", "on_time"))

    def refresh(self) -> None:
        switch = self._switch
        self.set_words(tr("Link failed") if switch.failure else tr("Link on"), switch.status.text)
        self._tint()
        self.setVisible(switch.server is not None or bool(switch.failure))
