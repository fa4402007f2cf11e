"""Siting hubs: on a line of 500 towns, and for a real day's requests.

.venv/bin/python -m tests.benchmarks.hubs
"""

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from engine.model import Scenario, TravelSettings
from engine.studies.planning.answer import ask
from engine.studies.planning.basis import Basis
from engine.studies.runs import Runner
from engine.studies.siting.question import Options, where_to_site
from tests.shared_data import shared

TOWNS, HUBS = 500, 20


def measured(basis, options):
    began = time.perf_counter()
    answer = ask(partial(where_to_site, options=options), basis, Runner(0))
    seconds = time.perf_counter() - began
    return f"{seconds:.2f} s, mean {answer.finding.mean_length:.3f} km. {answer.notes[0]}"


def on_a_line(folder):
    random = np.random.default_rng(0)
    towns = zip(1000 * random.random(TOWNS), random.lognormal(9, 1.3, TOWNS), strict=True)
    rows = "".join(f"Town {n},{km:.3f},0,{people:.0f}\n" for n, (km, people) in enumerate(towns))
    (folder / "towns.csv").write_text(f"name,x,y,weight\n{rows}")
    basis = Basis([Scenario("Line", TravelSettings("plane"))])
    return measured(basis, Options(count=HUBS, most=HUBS, towns=folder / "towns.csv"))


def main():
    print("| Work | Target | Measured |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as name:
        print(f"| {HUBS} hubs on a line of {TOWNS} towns | 2 s | {on_a_line(Path(name))} |")
    day = Basis.open([shared("../scenarios/manhattan-day")])
    print(f"| 8 hubs for the Manhattan day | | {measured(day, Options(count=8))} |")


if __name__ == "__main__":
    main()
