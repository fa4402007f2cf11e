"""`fleetdesk study roster`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path

from engine.cli.questions import asking
from engine.cli.questions.fleet_size import add_goal, goal_of
from engine.formats.files import prepare_folder
from engine.formats.scenario.settings import FILE_NAME
from engine.model import InputError
from engine.studies.roster.crew import VEHICLES_FILE, save_roster
from engine.studies.roster.question import USUAL_LENGTHS, parse_lengths, roster


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_basis_arguments(parser)
    add_goal(parser)
    parser.add_argument(
        "--shifts",
        default=",".join(f"{hours:g}" for hours in USUAL_LENGTHS),
        metavar="HOURS",
        help="the lengths that a shift may have (default %(default)s)",
    )
    parser.add_argument("--out", type=Path, metavar="DIR", help=f"save it there as {VEHICLES_FILE}")
    parser.add_argument("--force", action="store_true", help="replace the fleet that is there")
    asking.add_days(parser)
    asking.add_runner_arguments(parser)


def run(arguments: Namespace) -> None:
    lengths, out = parse_lengths(arguments.shifts), arguments.out
    if out is not None:
        prepare_folder(out)
        if not arguments.force and any((out / f).exists() for f in (VEHICLES_FILE, FILE_NAME)):
            raise InputError(f"{out} has a fleet already; add --force to replace it")
    question = partial(roster, goal=goal_of(arguments), lengths=lengths, days=arguments.days)
    answer = asking.answer_to(question, arguments)
    asking.print_answer(answer)
    if out is not None:
        save_roster(answer.finding.crew, answer.finding.day, out / VEHICLES_FILE)
        print(f"The roster is saved as {out / VEHICLES_FILE}")
