"""`fleetdesk read`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from msgspec.structs import replace

from engine.cli.terminal import progress_bar, warn
from engine.formats.csv_text import csv_text
from engine.formats.scenario import read_scenario
from engine.formats.sheets import Context, Sheet
from engine.formats.sheets.findings import QUESTIONS
from engine.formats.sheets.timebase import is_time_zone
from engine.model import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, XLSX, XLS or ODS")
    parser.add_argument(
        "--scenario", type=Path, metavar="DIR", help="read it with this start, map and fleet"
    )
    parser.add_argument("--timezone", metavar="NAME", help="of local times, as in Europe/Berlin")
    parser.add_argument("--encoding", metavar="NAME", help="of a text file, as in cp1250")
    for question in QUESTIONS:
        parser.add_argument(
            f"--{question.key}", dest=question.key, choices=question.options, help=question.text
        )


def run(arguments: Namespace) -> int:
    with progress_bar() as progress:
        sheet = Sheet.open(arguments.file, encoding=arguments.encoding, progress=progress)
        if sheet.recall_layout():
            warn(f"{sheet.source}: Columns are mapped as they were in the window for this layout")
        for question in QUESTIONS:
            if answer := getattr(arguments, question.key):
                sheet.answer(question.key, answer)
        reading = sheet.read(_context(arguments), progress)

    for warning in reading.warnings:
        warn(f"{sheet.source}: {warning}")
    # Bytes, so that the output is the same whatever the system's code page.
    sys.stdout.buffer.write(csv_text(reading.table(), guard=False).encode())
    sys.stdout.flush()
    for problem in reading.problems:
        print(f"{sheet.source}, {problem}", file=sys.stderr)
    for question in reading.questions:
        flags = " or ".join(f"--{question.key} {option}" for option in question.options)
        print(f"{question.text} Say so with {flags}", file=sys.stderr)
    return 2 if reading.problems else 0


def _context(arguments: Namespace) -> Context:
    context = (
        Context.of_new_work(read_scenario(arguments.scenario)) if arguments.scenario else Context()
    )
    if arguments.timezone is None:
        return context
    if not is_time_zone(arguments.timezone):
        raise InputError(f"--timezone {arguments.timezone} is not one such as Europe/Berlin")
    return replace(context, timezone=arguments.timezone)
