"""What the commands that run a scenario have in common."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from pathlib import Path

from engine.cli.terminal import warn
from engine.formats.results import prepare_results, write_results
from engine.formats.scenario import generates_demand, read_scenario, write_scenario
from engine.model import Scenario
from engine.shift.state import ShiftState
from engine.travel import Progress


def number(kind: type, least: float, most: float = math.inf) -> Callable[[str], float]:
    """An argument's type."""

    def parse(text: str) -> float:
        try:
            if least <= (value := kind(text)) <= most and math.isfinite(value):
                return value
        except (ValueError, OverflowError):
            pass
        noun = "a whole number" if kind is int else "a number"
        bounds = f"from {least}" + (f" to {most}" if most < math.inf else "")
        raise ArgumentTypeError(f"must be {noun} {bounds}, not {text}")

    return parse


def add_out(parser: ArgumentParser, what: str) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help=f"folder for {what}")


def add_set(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="override a key of scenario.toml, as in dispatch.weight=0.4",
    )


def add_run_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("scenario", type=Path, metavar="SCENARIO", help="a scenario folder")
    add_out(parser, "the results")
    add_set(parser)
    parser.add_argument(
        "--seed",
        type=number(int, 0, 2**32 - 1),
        default=0,
        metavar="N",
        help="fixes generated demand and the search (default 0)",
    )


def open_run(arguments: Namespace, overrides: Sequence[str], progress: Progress) -> Scenario:
    """Read the scenario, make sure of the results folder, and save generated demand there."""
    folder = arguments.scenario
    scenario = read_scenario(
        folder, overrides=overrides, seed=arguments.seed, progress=progress, warn=warn
    )
    prepare_results(arguments.out)
    if generates_demand(folder, overrides):
        progress("Saving the generated demand", 0.0)
        write_scenario(scenario, arguments.out / "scenario")
    return scenario


def finish_run(state: ShiftState, out: Path) -> int:
    write_results(state, out)
    figures = state.figures
    handed = f", and {figures.subcontracted:,} went to carriers" if figures.subcontracted else ""
    print(
        f"Served {figures.served:,} of {figures.requests:,} requests, using "
        f"{figures.vehicles_used:,} of {len(state.vehicles):,} vehicles{handed}: "
        f"{figures.km:,.1f} km, cost {figures.cost:,.2f}. Results are in {out}"
    )
    return 0
