"""`fleetdesk serve`."""

import gc
import os
import signal
import sys
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from msgspec.structs import replace

from engine.cli.runs import number
from engine.cli.terminal import progress_bar, warn
from engine.formats.scenario import read_scenario
from engine.link.listening import LOOPBACK, Listening
from engine.link.tokens import Tokens
from engine.model import FleetdeskError, InputError, Scenario
from engine.shift import commands, starts
from engine.shift.events import Mode
from engine.shift.session import Session
from engine.storage import open_replay, read_upcoming
from engine.storage.base_map import base_map_for
from engine.storage.log import ShiftLog
from engine.storage.reading import has_events
from engine.travel import Progress

_LOOK_SECONDS = 0.05
#: The server lets go of the interpreter at every read and write, and waits this long to regain it.
_TURN_SECONDS = 0.0005


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "Order systems send the token that is in the variable FLEETDESK_TOKEN."
    add = parser.add_argument
    add("scenario", type=Path, metavar="SCENARIO", help="a scenario folder")
    add("--log", type=Path, required=True, metavar="FILE.shift", help="resumed if it exists")
    add("--port", type=number(int, 0, 65535), required=True, metavar="N", help="0 is any free one")
    add("--host", default=LOOPBACK, metavar="ADDRESS", help="0.0.0.0 opens it to the network")
    add("--certificate", type=Path, metavar="FILE.pem", help="turns on TLS")
    add("--key", type=Path, metavar="FILE.pem", help="the private key, if it is in another file")
    add("--public-url", default="", metavar="URL", help="where phones reach it, for their links")


def run(arguments: Namespace) -> int:
    token = _token()
    listening = Listening(*(getattr(arguments, name) for name in Listening._fields))
    with _stop_signals() as signals, ExitStack() as running:
        with progress_bar() as progress:
            scenario = read_scenario(arguments.scenario, progress=progress, warn=warn)

            from engine.link.server import Server  # Slow, so bad input is refused first.

            server = running.enter_context(closing(Server(listening)))
            session = _session(scenario, arguments.log, progress)
            running.callback(session.close)
            session.start()
            while (preparing := session.snapshot.preparing) and not signals:
                progress(*preparing)
                time.sleep(_LOOK_SECONDS)
        if signals:
            return 0
        _check(session)
        tokens = Tokens(arguments.log, session.snapshot.state)
        tokens.admit(token)
        sys.setswitchinterval(_TURN_SECONDS)
        gc.freeze()  # A collection stops every thread, and would look through all the libraries.
        running.callback(server.close)  # Before the session, which has its calls to answer.
        server.start(session, tokens)
        if listening.host != LOOPBACK and listening.certificate is None:
            warn("without --certificate, tokens and addresses cross the network unencrypted")
        print(f"Serving {session.snapshot.state.scenario.name} at {server.url}", flush=True)
        while not signals:
            _check(session, server.failure)
            time.sleep(_LOOK_SECONDS)
    return 0


def _token() -> str:
    token = os.environ.get("FLEETDESK_TOKEN", "").strip()
    if not token:
        raise InputError("Set FLEETDESK_TOKEN to a long random text, which order systems will send")
    if not (token.isascii() and token.isprintable()):
        raise InputError("FLEETDESK_TOKEN must be plain ASCII, to fit in an HTTP header")
    if len(token) < 16:
        warn("FLEETDESK_TOKEN is short enough to be guessed; use 16 characters or more")
    return token


@contextmanager
def _stop_signals() -> Iterator[list[int]]:
    """The list has those that have come."""
    come: list[int] = []
    kinds = (signal.SIGINT, signal.SIGTERM)
    handlers = [signal.signal(kind, lambda which, _: come.append(which)) for kind in kinds]
    try:
        yield come
    finally:
        for kind, handler in zip(kinds, handlers, strict=True):
            signal.signal(kind, handler)


def _session(scenario: Scenario, log: Path, progress: Progress) -> Session:
    exists = os.path.isfile(log) and log.stat().st_size > 0
    if exists and has_events(log):
        return _resumed(scenario, log)
    start = starts.live(scenario, Mode.AUTO)
    if exists:  # It was cut short as it was being opened.
        return Session(start, lambda: ShiftLog.resume(log))
    base_map = base_map_for(scenario, progress)
    return Session(start, lambda: ShiftLog.create(log, upcoming=start.upcoming, base_map=base_map))


def _resumed(scenario: Scenario, log: Path) -> Session:
    state = open_replay(log).final
    if state.practice:
        raise InputError(f"{log} is a practice shift, and only a live one can be served")
    if state.ended:
        raise InputError(f"{log} has been ended; name a new log for a new shift")
    if state.scenario.name != scenario.name:
        warn(f"{log} is a shift of {state.scenario.name}, and goes on as that")
    start = starts.resumed(state, read_upcoming(log, state))
    travel = state.scenario.travel
    if travel.map is not None and scenario.travel.map and not os.path.exists(travel.map):
        moved = replace(travel, map=scenario.travel.map)
        start.ledger.state.scenario = replace(state.scenario, travel=moved)
    start = start._replace(changes=[commands.SetMode(Mode.AUTO)])
    return Session(start, lambda: ShiftLog.resume(log, state.event_count))


def _check(session: Session, failure: str = "") -> None:
    """With nobody to choose another file, a log that takes no more ends the command."""
    if trouble := failure or session.snapshot.failure or session.snapshot.log_trouble:
        raise FleetdeskError(trouble)
