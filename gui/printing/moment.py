"""A shift as it stood when a report or a file was asked for."""

from typing import TYPE_CHECKING, NamedTuple

from engine.shift.state import ShiftState
from engine.shift.views.wording import Wording
from gui.map.spots import Setting

if TYPE_CHECKING:
    from gui.desk.page import DeskPage


class Moment(NamedTuple):
    """It never changes, so another thread may work on it while the shift runs on."""

    state: ShiftState
    now: float
    words: Wording
    setting: Setting

    @classmethod
    def at(cls, desk: "DeskPage") -> "Moment":
        model, picture = desk.model, desk.map.picture
        return cls(model.state, model.now, model.words, Setting(picture.ground, picture.streets))
