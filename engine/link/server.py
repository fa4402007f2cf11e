"""The server's thread."""

import socket
import threading

import uvicorn

from engine.link.app import create_app
from engine.link.gateway import Gateway


class Server:
    def __init__(self, gateway: Gateway, port: int = 0) -> None:
        self._socket = socket.create_server(("127.0.0.1", port))
        self.port: int = self._socket.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self._server = uvicorn.Server(uvicorn.Config(create_app(gateway), log_config=None))
        self._thread = threading.Thread(
            target=self._server.run, args=([self._socket],), name="link", daemon=True
        )

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._server.should_exit = True
        self._thread.join()
