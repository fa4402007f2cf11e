"""What a route has of the running shift."""

import asyncio
from concurrent.futures import Future
from functools import cached_property
from typing import TypeVar

from engine.link import limits
from engine.link.reading import OrderReader
from engine.link.refusals import Refusal
from engine.link.tokens import Tokens
from engine.model import Request
from engine.shift.advice import DraftQuote
from engine.shift.commands import Command
from engine.shift.queries import LookUpUpcoming, QuoteDraft
from engine.shift.session import Session
from engine.shift.snapshot import Snapshot

Answer = TypeVar("Answer")


class Gateway:
    """For the server's thread alone. It reads snapshots, and so holds up nobody."""

    def __init__(self, session: Session, tokens: Tokens) -> None:
        self.session = session
        self.tokens = tokens
        self.allowances = limits.Allowances()
        self.streams = 0
        #: The server is stopping, so streams are to end.
        self.is_closing = False
        self._waiting = 0

    @property
    def snapshot(self) -> Snapshot:
        return self.session.snapshot

    @cached_property
    def reader(self) -> OrderReader:
        return OrderReader(self.snapshot.state)

    async def send(self, command: Command) -> None:
        """Return once it is on disk and in the snapshot, or raise the engine's refusal."""
        self._check_room()
        await self._answer(self.session.send_grouped(command))

    async def quote(self, request: Request) -> DraftQuote:
        self._check_room()
        return await self._answer(self.session.ask(QuoteDraft(request)))

    async def request(self, key: str) -> Request | None:
        """Whether it has been received, or is still to come."""
        snapshot = self.snapshot
        if key not in snapshot.state.requests and key in snapshot.reserved_ids:
            self._check_room()
            if upcoming := await self._answer(self.session.ask(LookUpUpcoming(key))):
                return upcoming
        record = self.snapshot.state.requests.get(key)
        return record.request if record else None

    def _check_room(self) -> None:
        if self.snapshot.preparing is not None:
            raise Refusal(503, "The shift is still being prepared")
        if self._waiting >= limits.BACKLOG:
            raise Refusal(503, "The engine has too much to do")

    async def _answer(self, future: Future[Answer]) -> Answer:
        self._waiting += 1
        try:
            return await asyncio.wrap_future(future)
        finally:
            self._waiting -= 1
