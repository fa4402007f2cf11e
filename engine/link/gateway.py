"""What a route has of the running shift."""

import asyncio

from engine.link.tokens import Tokens
from engine.shift.commands import Command
from engine.shift.session import Session
from engine.shift.snapshot import Snapshot


class Gateway:
    def __init__(self, session: Session, tokens: Tokens) -> None:
        self.session = session
        self.tokens = tokens

    @property
    def snapshot(self) -> Snapshot:
        return self.session.snapshot

    async def send(self, command: Command) -> None:
        """Return once it is on disk and in the snapshot, or raise the engine's refusal."""
        await asyncio.wrap_future(self.session.send(command))
