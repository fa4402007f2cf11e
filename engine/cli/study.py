"""`fleetdesk study`. Each kind of study is a subcommand that sets `perform`."""

from argparse import ArgumentParser, Namespace
from functools import partial
from importlib import import_module

from msgspec.structs import replace

from engine.cli.questions import QUESTIONS
from engine.cli.questions.asking import add_runner_arguments, runner_for
from engine.cli.runs import number
from engine.cli.terminal import progress_bar
from engine.studies.published import STUDIES
from engine.studies.published.study import Study, markdown, reproduce


def add_arguments(parser: ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, metavar="STUDY")
    for name, (module, summary) in QUESTIONS.items():
        question = import_module(f"engine.cli.questions.{module}")
        kind = kinds.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        kind.set_defaults(perform=question.run)
        question.add_arguments(kind)
    for name, study in STUDIES.items():
        kind = kinds.add_parser(name, help=study.title, description=study.title, allow_abbrev=False)
        kind.set_defaults(perform=partial(_reproduce, study))
        _add_options(kind, study)


def run(arguments: Namespace) -> int:
    arguments.perform(arguments)
    return 0


def _add_options(parser: ArgumentParser, study: Study) -> None:
    for flag, least, most, default, meaning in (
        ("--runs", 1, 10_000, study.runs, "runs of each line (default %(default)s)"),
        ("--requests", 1, 100_000, study.requests, "measured in a run (default %(default)s)"),
        ("--seed", 0, 2**32 - 1, 0, "that of the first run (default 0)"),
    ):
        kind = number(int, least, most)
        parser.add_argument(flag, type=kind, default=default, metavar="N", help=meaning)
    parser.add_argument(
        "--policy",
        action="append",
        choices=list(dict.fromkeys(line.policy for line in study.lines)),
        help="only this policy's lines; may be repeated",
    )
    add_runner_arguments(parser)


def _reproduce(study: Study, arguments: Namespace) -> None:
    if arguments.policy:
        base = [study.lines[0].policy] if study.compares_costs else []
        wanted = {*base, *arguments.policy}
        study = replace(study, lines=tuple(line for line in study.lines if line.policy in wanted))
    seeds = range(arguments.seed, arguments.seed + arguments.runs)
    with progress_bar() as progress, runner_for(arguments, progress) as runner:
        findings = reproduce(study, seeds, runner, arguments.requests)
    runs = "One run" if arguments.runs == 1 else f"Means of {arguments.runs} runs ± 95% confidence"
    print(f"{study.title}\n{runs}; the figures to reproduce are in brackets.\n")
    print(markdown(study, findings))
