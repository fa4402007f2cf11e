"""Scenario folders: `scenario.toml`, `vehicles.csv` and `requests.csv`."""

from engine.formats.scenario.reader import generates_demand, read_scenario
from engine.formats.scenario.writer import write_scenario

__all__ = ["generates_demand", "read_scenario", "write_scenario"]
