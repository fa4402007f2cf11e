"""`fleetdesk study policy`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from engine.cli.questions import asking
from engine.studies.planning.policy import USUAL, compare_policies
from engine.studies.planning.sweep import values_in


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_basis_arguments(parser)
    parser.add_argument(
        "--policies",
        type=values_in,
        metavar="A,B",
        help=f"those to compare (default: the present one, {', '.join(USUAL)})",
    )
    asking.add_days(parser)
    asking.add_runner_arguments(parser)


def run(arguments: Namespace) -> None:
    question = partial(compare_policies, policies=arguments.policies, days=arguments.days)
    asking.print_answer(asking.answer_to(question, arguments))
