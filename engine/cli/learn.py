"""`fleetdesk learn`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.cli.runs import add_set, number
from engine.cli.terminal import progress_bar
from engine.formats.files import prepare_folder
from engine.formats.scenario.history import history_path, write_history
from engine.formats.scenario.settings import read_settings
from engine.shift.views.foresight import history_lines

_USUAL_DAYS = 20


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("scenario", type=Path, metavar="SCENARIO", help="a scenario folder")
    parser.add_argument(
        "logs", type=Path, nargs="*", metavar="LOG", help="a past .shift log, or a folder of them"
    )
    parser.add_argument(
        "--simulate",
        type=number(int, 0, 1000),
        metavar="N",
        help=f"also learn from N simulated shifts (default {_USUAL_DAYS} without logs, else none)",
    )
    parser.add_argument(
        "--out", type=Path, metavar="FILE", help="in place of the scenario's own history"
    )
    add_set(parser)


def run(arguments: Namespace) -> int:
    from engine.studies.learning.lesson import learn, open_basis, read_shifts

    folder, days = arguments.scenario, arguments.simulate
    days = (0 if arguments.logs else _USUAL_DAYS) if days is None else days
    out = arguments.out or history_path(folder, read_settings(folder, arguments.set).history)
    with progress_bar() as progress:
        basis = open_basis(folder, arguments.set, progress)
        prepare_folder(out.parent)
        logged = read_shifts(arguments.logs, progress)
        history = learn(basis.scenario, logged, days, basis, progress)
    write_history(history, out)
    print(*history_lines(history), f"It is in {out}", sep="\n")
    return 0
