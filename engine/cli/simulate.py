"""`fleetdesk simulate`."""

from argparse import ArgumentParser, Namespace
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from engine.cli.runs import add_run_arguments, finish_run, open_run
from engine.cli.terminal import progress_bar
from engine.model import Scenario
from engine.shift.sink import EventSink
from engine.travel import Progress


def add_arguments(parser: ArgumentParser) -> None:
    add_run_arguments(parser)
    parser.add_argument("--policy", metavar="NAME", help="in place of dispatch.policy")
    parser.add_argument("--log", type=Path, metavar="FILE.shift", help="also write a shift log")


def run(arguments: Namespace) -> int:
    policy = [] if arguments.policy is None else [f"dispatch.policy={arguments.policy}"]
    with progress_bar() as progress:
        scenario = open_run(arguments, [*arguments.set, *policy], progress)

        from engine.studies.simulate import simulate  # Slow, so bad input is refused first.

        with _open_log(arguments.log, scenario, progress) as sink:
            state = simulate(scenario, seed=arguments.seed, sink=sink, progress=progress)
    return finish_run(state, arguments.out)


def _open_log(
    path: Path | None, scenario: Scenario, progress: Progress
) -> AbstractContextManager[EventSink | None]:
    if path is None:
        return nullcontext()

    from engine.storage.base_map import base_map_for
    from engine.storage.log import ShiftLog

    base_map = base_map_for(scenario, progress)
    return ShiftLog.create(path, batched=True, upcoming=scenario.requests, base_map=base_map)
