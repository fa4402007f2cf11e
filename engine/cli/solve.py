"""`fleetdesk solve`."""

from argparse import ArgumentParser, Namespace

from engine.cli.runs import add_run_arguments, finish_run, number, open_run
from engine.cli.terminal import progress_bar


def add_arguments(parser: ArgumentParser) -> None:
    add_run_arguments(parser)
    parser.add_argument(
        "--seconds", type=number(float, 0), default=10.0, metavar="S", help="to search (default 10)"
    )
    parser.add_argument(
        "--threads", type=number(int, 1, 256), default=1, metavar="N", help="to use (default 1)"
    )


def run(arguments: Namespace) -> int:
    notes: list[str] = []
    with progress_bar() as progress:
        scenario = open_run(arguments, arguments.set, progress)

        from engine.studies.solve import solve  # Slow, so bad input is refused first.

        state = solve(
            scenario,
            seconds=arguments.seconds,
            threads=arguments.threads,
            seed=arguments.seed,
            progress=progress,
            on_proof=lambda: notes.append("No better plan exists: this one is proven optimal."),
        )
    for note in notes:
        print(note)
    return finish_run(state, arguments.out)
