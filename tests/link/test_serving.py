"""What the link asks of FastAPI and asyncio, against their defaults."""

import socket
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from opentelemetry import trace

from engine.link import connections
from tests.shift.bench import line, van


class Listener(trace.TracerProvider):
    """Such as an agent that a firm installs in every Python."""

    asked = 0

    def get_tracer(self, *arguments, **options):
        self.asked += 1
        return trace.NoOpTracer()


def test_a_tracer_in_the_process_hears_of_no_address_with_its_token(serve, monkeypatch):
    listener = Listener()
    monkeypatch.setattr(trace, "get_tracer_provider", lambda: listener)
    served = serve(line([van("v", 0)]))
    assert served.http.get(f"/d/{served.driver_token('v')}/plan").status_code == 200
    assert listener.asked == 0


@pytest.fixture
def as_on_windows(monkeypatch):
    monkeypatch.setattr(connections, "sys", SimpleNamespace(platform="win32"))
    connections.most_connections.cache_clear()
    yield
    connections.most_connections.cache_clear()


def test_on_windows_no_more_sockets_stay_open_than_select_can_watch(as_on_windows, serve):
    served = serve(line([van("v", 0)]))
    with ExitStack() as phones:
        for count in range(connections.most_connections() + 20):
            phones.enter_context(socket.create_connection(("127.0.0.1", served.server.port)))
            if count % 20 == 0:
                assert served.http.get("/").status_code == 200
        assert served.http.get("/").status_code == 200
        held = len(served.server._server.server_state.connections)
        assert held + 4 * connections.most_waiting() < 512
