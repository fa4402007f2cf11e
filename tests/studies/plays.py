"""Small towns to ask questions of, and runs that misbehave. Workers import this module."""

import os
import time
from functools import partial

import numpy as np

from engine.model import InputError, Scenario, TravelSettings
from engine.studies.runs import Run
from tests.gui.driver import write_scenario

SETTINGS = """
name = "Mill <b>town</b>"
currency = "€"
[travel]
kind = "plane"
[costs]
customer_minute = 0.5
[dispatch]
policy = "{policy}"
"""


def town(folder, count=40, policy="append"):
    """A request every two minutes, to be picked up within eight, and two vans."""
    places = np.random.default_rng(1).uniform(0, 6, (count, 4)).round(2)
    rows = (
        f"R{n},{2 * n + 1},{2 * n + 9},{','.join(map(str, row))}\n" for n, row in enumerate(places)
    )
    requests = "id,received,pickup_latest,pickup_x,pickup_y,dropoff_x,dropoff_y\n" + "".join(rows)
    vehicles = "id,start_x,start_y,capacity\nA,3,3,4\nB,3,3,4\n"
    return write_scenario(folder, requests, vehicles, SETTINGS.format(policy=policy))


def runs_of(*plays, name="Empty"):
    scenario = partial(Scenario, name, TravelSettings("plane"))
    return [Run(f"number {seed}", scenario, seed, play) for seed, play in enumerate(plays)]


def echo(scenario, seed, progress):
    return {"seed": seed}


def refuse(scenario, seed, progress):
    raise InputError("no way")


def die(scenario, seed, progress):
    os._exit(1)


def hang(scenario, seed, progress):
    progress("Playing the shift", 0.5)
    time.sleep(600)
