"""`fleetdesk study stress`."""

from argparse import ArgumentParser, Namespace
from functools import partial

from engine.cli.questions import asking
from engine.cli.runs import number
from engine.studies.stress.question import LEAST_DAYS, MOST_DAYS, Sampling, stress_test

_ROWS_SHOWN = 20


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_basis_arguments(parser)
    parser.add_argument(
        "--policy",
        action="append",
        default=[],
        metavar="NAME",
        help="test the plan that this policy makes; repeat it to compare",
    )
    usual = Sampling()
    for flag, kind, default, metavar, meaning in (
        ("--days", number(int, LEAST_DAYS, MOST_DAYS), usual.days, "N", "days of traffic"),
        ("--spread", number(float, 0, 100), 100 * usual.spread, "PERCENT", "of driving times"),
        ("--correlation", number(float, 0, 1), usual.correlation, "R", "between neighbours"),
        ("--seed", number(int, 0, 2**32 - 1), usual.seed, "N", "fixes the days"),
    ):
        text = f"{meaning} (default {default:g})"
        parser.add_argument(flag, type=kind, default=default, metavar=metavar, help=text)
    asking.add_runner_arguments(parser)


def run(arguments: Namespace) -> None:
    sampling = Sampling(
        arguments.days, arguments.spread / 100, arguments.correlation, arguments.seed
    )
    question = partial(stress_test, sampling=sampling, policies=arguments.policy)
    answer = asking.answer_to(question, arguments)
    rows, notes = answer.table.rows, answer.notes
    if len(rows) > _ROWS_SHOWN:
        notes = [f"These are the {_ROWS_SHOWN} riskiest of {len(rows):,}; --csv has all.", *notes]
    table = answer.table._replace(rows=rows[:_ROWS_SHOWN])
    asking.print_answer(answer._replace(table=table, notes=notes))
