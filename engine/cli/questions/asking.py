"""What the commands that ask a planning question have in common."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.cli.runs import add_set, number
from engine.cli.terminal import progress_bar
from engine.formats.files import prepare_folder
from engine.model import InputError
from engine.studies.planning.answer import Answer, Question, ask
from engine.studies.planning.basis import Basis
from engine.studies.planning.tables import table_text, write_csv
from engine.studies.runs import Runner
from engine.travel import Progress


def add_basis_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "basis",
        type=Path,
        nargs="+",
        metavar="SOURCE",
        help="a scenario folder, or shift logs, or a folder of them",
    )
    add_set(parser)
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also write the table as CSV")


def add_days(parser: ArgumentParser, default: int | None = None) -> None:
    parser.add_argument(
        "--days",
        type=number(int, 1, 10_000),
        default=default,
        metavar="N",
        help=f"days to play for each case (default: {default or 'as suits their size'})",
    )


def add_runner_arguments(parser: ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--processes",
        type=number(int, 1, 60),
        metavar="N",
        help="runs played at once (default: one for each core)",
    )
    where.add_argument("--scheduler", metavar="ADDRESS", help="play them on this Dask cluster")
    parser.add_argument("--fresh", action="store_true", help="play again the runs that were kept")


def runner_for(arguments: Namespace, progress: Progress) -> Runner:
    """A command that plays no shifts need not have the runner's arguments."""
    given = vars(arguments)
    return Runner(
        given.get("processes"),
        scheduler=given.get("scheduler"),
        fresh=given.get("fresh", False),
        progress=progress,
    )


def answer_to(question: Question, arguments: Namespace) -> Answer:
    """Also writes the CSV, if one is asked for."""
    if arguments.csv is not None:
        if arguments.csv.is_dir():
            raise InputError(f"{arguments.csv} is a folder, not a file")
        prepare_folder(arguments.csv.parent)  # Fail now, and not after the work is done.
    with progress_bar() as progress:
        basis = Basis.open(arguments.basis, arguments.set, progress)
        with runner_for(arguments, progress) as runner:
            answer = ask(question, basis, runner)
    if arguments.csv is not None:
        write_csv(answer.table, arguments.csv)
    return answer


def print_answer(answer: Answer) -> None:
    parts = (answer.sentence, table_text(answer.table), "\n".join(answer.notes))
    print("\n\n".join(filter(None, parts)))
