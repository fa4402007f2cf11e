"""`fleetdesk import`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.cli.runs import add_out
from engine.cli.terminal import warn
from engine.formats.foreign import read_foreign
from engine.formats.scenario import write_scenario


def add_arguments(parser: ArgumentParser) -> None:
    kinds = "Li & Lim, Sartori & Buriol, Cordeau, VROOM JSON or a Grubhub folder"
    parser.add_argument("file", type=Path, metavar="FILE", help=kinds)
    add_out(parser, "the scenario")


def run(arguments: Namespace) -> int:
    scenario, warnings = read_foreign(arguments.file)
    for warning in warnings:
        warn(f"{arguments.file}: {warning}")
    write_scenario(scenario, arguments.out)
    requests, vehicles = len(scenario.requests), len(scenario.vehicles)
    print(f"Requests: {requests:,}. Vehicles: {vehicles:,}. The scenario is in {arguments.out}")
    return 0
