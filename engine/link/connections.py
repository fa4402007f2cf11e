"""Dropping clients that stall. Uvicorn would wait for ever for them to send, or to read."""

import asyncio
import sys
from functools import cache
from typing import Any

import h11
from uvicorn.protocols.http.h11_impl import H11Protocol

from engine.link import limits

#: Files that are left for the log, the maps and the window.
_SPARE_FILES = 150
#: On Windows `select` watches at most 512 sockets. Some four batches of newcomers may have been
#: accepted before the first of them is counted.
_CONNECTIONS_ON_WINDOWS, _WAITING_ON_WINDOWS = 375, 32
_WAITING = 1024


def most_waiting() -> int:
    """Connections that the system holds for us, and that are accepted in one batch."""
    return _WAITING_ON_WINDOWS if sys.platform == "win32" else _WAITING


@cache
def most_connections() -> int:
    """The limit, or as many as the system lets the program open."""
    if sys.platform == "win32":
        return _CONNECTIONS_ON_WINDOWS
    import resource

    wanted = limits.CONNECTIONS + _SPARE_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < wanted:
        soft = wanted if hard < 0 else min(wanted, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))
        return soft - _SPARE_FILES
    return limits.CONNECTIONS


class Connection(H11Protocol):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._heard_at = self.loop.time()
        self._awaiting_request: asyncio.TimerHandle | None = None
        self._awaiting_room: asyncio.TimerHandle | None = None

    @property
    def is_being_answered(self) -> bool:
        return self.conn.their_state is not h11.SEND_BODY and bool(
            self.cycle and not self.cycle.response_complete
        )

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._awaiting_request = self._countdown()
        if len(self.connections) > most_connections():
            self._drop_the_longest_silent()

    def _drop_the_longest_silent(self) -> None:
        """Refusing the newcomer would let stalled clients keep everyone out."""
        ours = (each for each in self.connections if isinstance(each, Connection))
        silent = min((c for c in ours if not c.is_being_answered), key=lambda c: c._heard_at)
        self.connections.discard(silent)
        silent.transport.abort()

    def data_received(self, data: bytes) -> None:
        self._heard_at = self.loop.time()
        super().data_received(data)
        self._time_the_request()

    def on_response_complete(self) -> None:
        super().on_response_complete()
        self._time_the_request()

    def _time_the_request(self) -> None:
        """The countdown runs from its first byte, however steadily the rest trickles in."""
        state = self.conn.their_state
        if state is h11.SEND_BODY or (state is h11.IDLE and self.conn.trailing_data[0]):
            self._awaiting_request = self._awaiting_request or self._countdown()
        elif self._awaiting_request is not None:
            self._awaiting_request.cancel()
            self._awaiting_request = None

    def pause_writing(self) -> None:
        super().pause_writing()
        self._awaiting_room = self._countdown()

    def resume_writing(self) -> None:
        super().resume_writing()
        if self._awaiting_room is not None:
            self._awaiting_room.cancel()

    def connection_lost(self, exc: Exception | None) -> None:
        for countdown in filter(None, (self._awaiting_request, self._awaiting_room)):
            countdown.cancel()
        super().connection_lost(exc)

    def _countdown(self) -> asyncio.TimerHandle:
        return self.loop.call_later(limits.PATIENCE_SECONDS, self.transport.abort)
