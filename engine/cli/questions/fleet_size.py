"""`fleetdesk study fleet`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from engine.cli.questions import asking
from engine.cli.runs import number
from engine.studies.planning.fleet_size import MOST_VEHICLES, Goal, smallest_fleet


def add_goal(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--goal",
        type=number(float, 1, 100),
        default=95.0,
        metavar="PERCENT",
        help="of all requests, to be served (default 95)",
    )
    parser.add_argument(
        "--within", type=number(float, 0), metavar="MINUTES", help="and picked up so soon"
    )
    parser.add_argument("--on-time", action="store_true", help="and dropped off when due")


def goal_of(arguments: Namespace) -> Goal:
    return Goal(arguments.goal / 100, arguments.within, arguments.on_time)


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_basis_arguments(parser)
    add_goal(parser)
    size = number(int, 1, MOST_VEHICLES)
    parser.add_argument("--min", type=size, default=1, metavar="N", help="fewest vehicles to try")
    parser.add_argument(
        "--max", type=size, metavar="N", help="most to try (default: four times the fleet)"
    )
    asking.add_days(parser)
    asking.add_runner_arguments(parser)


def run(arguments: Namespace) -> None:
    goal = goal_of(arguments)
    question = partial(
        smallest_fleet, goal=goal, least=arguments.min, most=arguments.max, days=arguments.days
    )
    asking.print_answer(asking.answer_to(question, arguments))
