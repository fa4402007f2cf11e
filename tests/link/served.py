"""A live shift with its log and its link on loopback, and a clock that tests move."""

import ssl

import httpx

from engine.link.listening import Listening
from engine.link.server import Server
from engine.link.tokens import Kind, Tokens
from engine.shift import starts
from engine.shift.events import Mode
from engine.shift.session import Session
from engine.storage import open_replay, read_upcoming
from engine.storage.log import ShiftLog
from tests.polling import wait_until

#: 2 March 2026, 06:00 UTC: the wall clock as a shift is opened.
OPENED = 1_772_431_200.0
TOKEN = "token-of-the-order-system"
#: Loading the usual ones takes longer than most tests.
_NO_AUTHORITIES = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def client_for(url, token=TOKEN, verify=_NO_AUTHORITIES):
    headers = {"Authorization": f"Bearer {token}"}
    return httpx.Client(base_url=url, headers=headers, trust_env=False, timeout=60, verify=verify)


class Served:
    def __init__(self, scenario, path, mode=Mode.AUTO, **listening):
        self._listening = listening
        self.path, self.wall_time = path, OPENED
        start = starts.live(scenario, mode, now=OPENED)
        self._open(start, lambda: ShiftLog.create(path, upcoming=start.upcoming), 0)

    def _open(self, start, open_log, port):
        self.session = Session(start, open_log, wall_time=lambda: self.wall_time)
        self.session.start()
        wait_until(lambda: self.snapshot.preparing is None)
        assert not self.snapshot.failure
        self.tokens = Tokens(self.path, self.state)
        self.tokens.admit(TOKEN)
        self.server = Server(Listening(port, **self._listening))
        self.server.start(self.session, self.tokens)
        self.url = self.server.url
        #: Without a token, as a phone is.
        self.http = httpx.Client(
            base_url=self.url, trust_env=False, timeout=60, verify=_NO_AUTHORITIES
        )
        #: As an order system is.
        self.api = client_for(self.url)

    @property
    def snapshot(self):
        return self.session.snapshot

    @property
    def state(self):
        return self.session.snapshot.state

    def do(self, command):
        self.session.send(command).result(60)

    def advance(self, minutes):
        self.wall_time += 60 * minutes
        minute = (self.wall_time - self.state.epoch) / 60
        wait_until(lambda: self.snapshot.now >= minute - 1e-6)

    def driver_token(self, vehicle):
        return self.tokens.issue(Kind.DRIVER, vehicle)

    def customer_token(self, request):
        return self.tokens.issue(Kind.CUSTOMER, request)

    def restart(self):
        """From the files alone, on the same port."""
        self.close()
        state = open_replay(self.path).final
        start = starts.resumed(state, read_upcoming(self.path, state))
        self._open(start, lambda: ShiftLog.resume(self.path), self.server.port)

    def close(self):
        self.http.close()
        self.api.close()
        self.server.close()
        self.session.close()
