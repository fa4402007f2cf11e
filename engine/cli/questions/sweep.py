"""`fleetdesk study sweep`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from engine.cli.questions import asking
from engine.studies.planning.sweep import sweep, values_in


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_basis_arguments(parser)
    parser.add_argument(
        "--key",
        required=True,
        help="any key of scenario.toml; or demand, a factor on the requests; or vehicles",
    )
    parser.add_argument(
        "--values", type=values_in, required=True, metavar="A,B", help="as in 1,1.5,2"
    )
    asking.add_days(parser)
    asking.add_runner_arguments(parser)


def run(arguments: Namespace) -> None:
    question = partial(sweep, key=arguments.key, values=arguments.values, days=arguments.days)
    asking.print_answer(asking.answer_to(question, arguments))
