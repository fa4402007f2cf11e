"""An optional sound for new requests and alerts.

Qt's own sound module is a large extra download, so the system's player is used.
"""

import shutil
import sys
import time
import wave
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, QProcess
from PySide6.QtWidgets import QApplication

from gui.desk_model import DeskModel
from gui.folders import settings_file
from gui.preferences import Preferences

#: The notes of each sound, in hertz: rising for a request, and falling for an alert.
_NOTES = {"request": (660, 880), "alert": (740, 587, 440)}
_PLAYERS = ("afplay", "pw-play", "paplay", "aplay")
_RATE = 22_050
_NOTE_SECONDS = 0.14
_QUIET_SECONDS = 3.0


def play(name: str) -> None:
    """Where the system has no player, it beeps."""
    try:
        file = str(_file_of(name))
    except OSError:
        QApplication.beep()
        return
    if sys.platform == "win32":
        import winsound

        winsound.PlaySound(file, winsound.SND_FILENAME | winsound.SND_ASYNC)
    elif player := next(filter(None, map(shutil.which, _PLAYERS)), None):
        QProcess.startDetached(player, [file])
    else:
        QApplication.beep()


def _file_of(name: str) -> Path:
    """Made once, so that a sound of the user's own can take its place."""
    file = settings_file().with_name(f"{name}.wav")
    if not file.exists():
        seconds = np.arange(round(_RATE * _NOTE_SECONDS)) / _RATE
        swell = np.minimum(1, seconds / 0.01) * (1 - seconds / _NOTE_SECONDS)
        notes = [np.sin(2 * np.pi * hertz * seconds) * swell for hertz in _NOTES[name]]
        file.parent.mkdir(parents=True, exist_ok=True)
        with wave.open(str(file), "wb") as sound:
            sound.setparams((1, 2, _RATE, 0, "NONE", ""))
            sound.writeframes((np.concatenate(notes) * 12_000).astype("<i2").tobytes())
    return file


class Chimes(QObject):
    """A rush of news makes one sound, and what is there from the start makes none."""

    def __init__(self, model: DeskModel, preferences: Preferences) -> None:
        super().__init__(model)
        self._model, self._preferences = model, preferences
        self._heard = model.snapshot
        self._quiet_until = dict.fromkeys(_NOTES, 0.0)
        model.ticked.connect(self._listen)

    def _listen(self) -> None:
        before, now = self._heard, self._model.snapshot
        self._heard = now
        is_news = now.state is not before.state or now.alerts is not before.alerts
        if not (is_news and self._model.can_decide and self._preferences.sound):
            return
        known = {(alert.key, alert.kind, alert.taps) for alert in before.alerts}
        if any((alert.key, alert.kind, alert.taps) not in known for alert in now.alerts):
            self._ring("alert")
        elif next(reversed(now.state.pending), None) not in (None, *before.state.pending):
            self._ring("request")

    def _ring(self, name: str) -> None:
        if time.monotonic() >= self._quiet_until[name]:
            self._quiet_until[name] = time.monotonic() + _QUIET_SECONDS
            play(name)
