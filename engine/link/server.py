"""The server's thread."""

import asyncio
import logging
import socket
import threading

import uvicorn

from engine.link import limits
from engine.link.app import create_app
from engine.link.connections import Connection, most_waiting
from engine.link.gateway import Gateway
from engine.link.listening import EVERY_NETWORK, LOOPBACK, Listening
from engine.link.tokens import Tokens
from engine.shift.session import Session

#: How long the replies that are under way may take once the server is closed.
_GRACE_SECONDS = 1.0

_log = logging.getLogger(__name__)


class Server:
    def __init__(self, listening: Listening) -> None:
        """Takes the port, or raises `InputError`."""
        listening.check()
        self._listening = listening
        self._tls = listening.tls()
        self._socket = listening.bind()
        self.port: int = self._socket.getsockname()[1]
        host = LOOPBACK if listening.host == EVERY_NETWORK else listening.host
        #: As this computer reaches it.
        self.url = listening.url(host, self.port)
        #: Why it has stopped by itself.
        self.failure = ""
        self._gateway: Gateway | None = None
        self._thread: threading.Thread | None = None

    def start(self, session: Session, tokens: Tokens) -> None:
        """Callers are answered from the moment that this returns."""
        self._gateway = Gateway(session, tokens)
        config = uvicorn.Config(
            create_app(self._gateway, self._listening.public_url),
            http=Connection,
            ws="none",
            workers=1,  # Or the environment would be asked.
            lifespan="off",
            log_config=None,
            log_level="error",
            access_log=False,  # It would hold the tokens in the addresses of pages.
            proxy_headers=False,
            server_header=False,
            backlog=most_waiting(),
            timeout_keep_alive=limits.IDLE_SECONDS,
            h11_max_incomplete_event_size=limits.HEAD_BYTES,
        )
        config.load()
        config.ssl = self._tls
        try:
            self._socket.listen(config.backlog)
        except OSError as error:
            raise self._listening.trouble(error) from None
        self._server = _Uvicorn(config)
        self._thread = threading.Thread(target=self._run, name="link", daemon=True)
        self._thread.start()

    def _run(self) -> None:
        try:
            # The usual loop of Windows stops listening for good if a caller hangs up too soon.
            with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
                runner.run(self._server.serve([self._socket]))
        except Exception as error:
            _log.exception("The link has stopped")
            self.failure = f"An unexpected error stopped the link: {error}"

    def close(self) -> None:
        """Close it before its session, so that what has been sent is still answered."""
        if self._thread is not None and self._gateway is not None:
            self._gateway.is_closing = self._server.should_exit = True
            self._thread.join()
        self._socket.close()


class _Uvicorn(uvicorn.Server):
    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        """A client that has stalled is not waited for."""
        ending = asyncio.create_task(super().shutdown(sockets))
        await asyncio.wait([ending], timeout=_GRACE_SECONDS)
        for connection in list(self.server_state.connections):
            connection.transport.abort()
        if not ending.done():
            # A TLS handshake that has stalled is no connection yet, and would be waited for.
            self.force_exit = True
            await asyncio.wait([ending], timeout=0.3)
