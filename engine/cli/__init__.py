"""The commands. Each is a module with `add_arguments(parser)` and `run(arguments) -> int`."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from engine.model import FleetdeskError, InputError

#: Each command's module, imported only when it is run, and its line of help.
COMMANDS = {
    "simulate": ("simulate", "play a shift at full speed, with requests revealed as received"),
    "solve": ("solve", "plan with every request known beforehand"),
    "serve": ("serve", "run a live shift with its HTTP link, and no window"),
    "learn": ("learn", "learn promised times and demand from past or simulated shifts"),
    "export": ("export", "write the results of a shift log"),
    "read": ("read", "print a request sheet as it is understood"),
    "import": ("foreign", "turn a benchmark or VROOM file into a scenario"),
    "route": ("route", "give the km and minutes between pairs of points on a map"),
    "hubs": ("hubs", "find the best sites for hubs, depots or standby posts"),
    "study": ("study", "answer a planning question, or reproduce a published study"),
}

_FAULT = 1
_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141

OpenDesk = Callable[[Path | None, bool], int]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see {self.prog} --help")


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *unused: object) -> None:
        from engine.notices import version  # Slow, so not done for every start.

        print(f"fleetdesk {version()}")
        parser.exit()


def run(words: Sequence[str], open_desk: OpenDesk) -> int:
    """Run the command that `words` name or, if they name none, the desk."""
    _print_any_text()
    try:
        if words and words[0] in COMMANDS:
            return _run_command(words[0], words[1:])
        return _run_desk(words, open_desk)
    except FleetdeskError as error:
        print(f"fleetdesk: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("fleetdesk: interrupted", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except Exception as error:
        from engine.shift.views.faults import explain

        print(f"fleetdesk: {explain(error)}", file=sys.stderr)
        return _FAULT


def _print_any_text() -> None:
    """Into a file or a pipe Windows writes its code page, and fails on any other letter."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _run_command(name: str, words: Sequence[str]) -> int:
    module, summary = COMMANDS[name]
    command = importlib.import_module(f"{__name__}.{module}")
    description = f"{summary[0].upper()}{summary[1:]}."
    parser = _Parser(prog=f"fleetdesk {name}", description=description, allow_abbrev=False)
    command.add_arguments(parser)
    status: int = command.run(parser.parse_args(words))
    sys.stdout.flush()
    return status


def _run_desk(words: Sequence[str], open_desk: OpenDesk) -> int:
    listing = "\n".join(f"  {name:10}{summary}" for name, (_, summary) in COMMANDS.items())
    parser = _Parser(
        prog="fleetdesk",
        usage="fleetdesk [PATH] [--demo]\n       fleetdesk COMMAND ...",
        description="Open the dispatch desk, or run a command.",
        epilog=f"commands (each has --help):\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    what = parser.add_mutually_exclusive_group()
    what.add_argument("path", nargs="?", type=Path, metavar="PATH", help="a scenario or a log")
    what.add_argument("--demo", action="store_true", help="open the running demo")
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="print the version")
    if words and words[0].isalpha() and not os.path.exists(words[0]):
        raise InputError(f"{words[0]} is neither a file nor a command ({', '.join(COMMANDS)})")
    arguments = parser.parse_args(words)
    if arguments.path is not None and not os.path.exists(arguments.path):
        raise InputError(f"{arguments.path} does not exist")
    return open_desk(arguments.path, arguments.demo)
