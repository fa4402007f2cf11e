"""`fleetdesk export`."""

import math
from argparse import ArgumentParser, Namespace
from datetime import date, datetime, time, timedelta
from pathlib import Path

from engine.cli.runs import add_out, finish_run
from engine.formats.exports import write_outcomes, write_plan, write_routes
from engine.formats.results import prepare_results
from engine.formats.sheets.moments import parse_moment
from engine.model import Calendar, InputError
from engine.storage import open_replay
from engine.storage.anonymous import write_anonymous_copy

_ANONYMOUS_LOG = "anonymous.shift"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("log", type=Path, metavar="FILE.shift", help="a shift log")
    add_out(parser, "the results")
    parser.add_argument(
        "--at", metavar="TIME", help="as of minutes from the start, a clock time or a date and time"
    )
    parser.add_argument(
        "--also",
        action="append",
        default=[],
        choices=("xlsx", "csv", "geojson", "gpx"),
        help="also write the plan and outcomes as sheets, or the routes; may be repeated",
    )
    parser.add_argument(
        "--anonymous",
        action="store_true",
        help=f"leave names, phones and notes out of all, and add such a log as {_ANONYMOUS_LOG}",
    )


def run(arguments: Namespace) -> int:
    replay = open_replay(arguments.log)
    minute = None
    if arguments.at is not None:
        minute = _minute(arguments.at, replay.final.scenario.calendar, replay.start)
        if minute < replay.start:
            raise InputError(f"--at {arguments.at} is before the shift began")
    prepare_results(arguments.out)
    if arguments.anonymous:
        write_anonymous_copy(arguments.log, arguments.out / _ANONYMOUS_LOG)
        replay = open_replay(arguments.out / _ANONYMOUS_LOG)
    state = replay.final if minute is None else replay.at(minute).state
    for suffix in arguments.also:
        if suffix in ("geojson", "gpx"):
            write_routes(state, arguments.out / f"routes.{suffix}")
        else:
            write_plan(state, arguments.out / f"plan.{suffix}")
            write_outcomes(state, arguments.out / f"outcomes.{suffix}")
    return finish_run(state, arguments.out)


def _minute(text: str, calendar: Calendar, opened: float) -> float:
    """A clock time is its first occurrence in the shift."""
    try:
        if math.isfinite(minute := float(text)):
            return minute
    except ValueError:
        pass
    try:
        moment = parse_moment(text, None)
    except ValueError as error:
        raise InputError(f"--at: {error}") from None
    if isinstance(moment, timedelta):
        began = calendar.local(opened)
        moment = datetime.combine(began, time()) + moment
        moment += timedelta(days=moment < began)
    assert isinstance(moment, date)
    whole = moment if isinstance(moment, datetime) else datetime.combine(moment, time())
    return calendar.minute(whole)
