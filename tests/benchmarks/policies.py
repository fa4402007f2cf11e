"""The policies against their targets: `python -m tests.benchmarks.policies [ROW ...]`.

The rows are truckloads, auto-truckloads, notice, pooling, auto-pooling, manhattan and corridor.
A shift that several rows need is played once.
"""

import sys
import time
from functools import partial
from statistics import fmean

from msgspec.structs import replace

from engine.formats.scenario import read_scenario
from engine.studies.published import CORRIDOR, POOLING, TRUCKLOADS
from engine.studies.published.study import Finding, markdown
from engine.studies.runs import Run, Runner, simulated
from engine.studies.simulate import simulate
from engine.travel import open_travel
from resources import SCENARIOS
from tests.shared_data import shared

FLEET_WIDE = ("reoptimize", "opportunity")
SETTINGS = list(dict.fromkeys(line.setting for line in TRUCKLOADS.lines))


class Bench:
    """A row asks for all its shifts, yields, and only then reads them, so no core stands idle."""

    def __init__(self):
        self.tables, self._runs, self._results = {}, {}, {}

    def start(self, run):
        """A function that gives its measures, once all are played."""
        self._runs[repr(run)] = run
        return lambda: self._results[repr(run)]

    def shift(self, folder, overrides, play):
        scenario = partial(read_scenario, folder, overrides=overrides)
        return self.start(Run(folder.name, scenario, 0, play))

    def play(self):
        with Runner(fresh=True) as runner:
            results = runner.play(list(self._runs.values()))
        self._results = dict(zip(self._runs, results, strict=True))

    def line(self, study, line, seeds, requests=None):
        """A function that gives the mean of a measure."""
        results = [self.start(study.run(line, seed, requests)) for seed in range(seeds)]
        if line in study.lines:
            self.tables.setdefault(study.name, (study, {}))[1][study.lines.index(line)] = results
        return lambda measure: fmean(result()[measure] for result in results)

    def trucks(self, policy, setting=0, *overrides):
        lines = (line for line in TRUCKLOADS.lines if line.setting == SETTINGS[setting])
        line = next(line for line in lines if line.policy == policy)
        varied = replace(line, overrides=line.overrides + overrides)
        return self.line(TRUCKLOADS, varied, TRUCKLOADS.runs)


def within(name, measured, wanted, share):
    off = measured / wanted - 1
    return name, f"{wanted} ± {share:.0%}", f"{measured:.4g} ({off:+.1%})", abs(off) <= share


def change(name, measured, base, most):
    off = measured / base - 1
    return name, f"at most {most:+.0%}", f"{off:+.1%} ({measured:.4g}, {base:.4g})", off <= most


def truckloads(bench):
    lines = [line for line in TRUCKLOADS.lines if line.published]
    means = [bench.line(TRUCKLOADS, line, TRUCKLOADS.runs) for line in lines]
    yield
    for line, mean in zip(lines, means, strict=True):
        yield within(f"{line.policy}, {line.setting}", mean("cost"), line.published["cost"], 0.05)


def auto_truckloads(bench):
    pairs = [(bench.trucks("auto", row), bench.trucks("opportunity", row)) for row in range(3)]
    yield
    for setting, (auto, other), most in zip(SETTINGS, pairs, (-0.05, 0.01, 0.01), strict=True):
        yield change(f"auto against opportunity, {setting}", auto("cost"), other("cost"), most)


def notice(bench):
    cases = [
        (f"{policy} with {words}", bench.trucks(policy, 0, override), bench.trucks(policy), most)
        for words, override, most in (
            ("mean notice 1", "demand.notice=[0, 200]", -0.05),
            ("mean response time 0.25", "demand.response=[0, 50]", 0.0),
        )
        for policy in FLEET_WIDE
    ]
    yield
    for name, varied, plain, most in cases:
        yield change(name, varied("cost"), plain("cost"), most)


def km_a_direct_km(state):
    travel = open_travel(state.scenario)
    requests = [record.request for record in state.requests.values()]
    direct = sum(travel.leg(r.first.place, r.last.place)[1] for r in requests)
    return {"ratio": state.figures.km / direct}


def pooling(bench):
    means = [bench.line(POOLING, line, 1) for line in POOLING.lines[:2]]
    quiet = ("demand.per_hour=0.05", "demand.count=2000", "demand.minutes=3000000")
    lone, huge = (
        bench.shift(SCENARIOS / "pooling", (*quiet, fleet), simulated(km_a_direct_km))
        for fleet in ("fleet.count=1", "fleet.count=5000")
    )
    yield
    for line, mean in zip(POOLING.lines, means, strict=False):
        name = f"{line.policy}, {line.setting}"
        yield within(f"{name}: mean wait, s", mean("wait"), line.published["wait"], 0.03)
        yield f"{name}: km a trip", "at most 1.9", f"{mean('km'):.3f}", mean("km") <= 1.9
    yield within("A lone vehicle: km for each direct km", lone()["ratio"], 2, 0.05)
    yield within("A huge fleet: km for each direct km", huge()["ratio"], 1, 0.05)


def cost_a_request(state):
    return {"cost": state.figures.cost / state.figures.requests}


def auto_pooling(bench):
    auto, blend = (
        bench.shift(
            SCENARIOS / "pooling", (f"dispatch.policy={policy}",), simulated(cost_a_request)
        )
        for policy in ("auto", "blend")
    )
    yield
    costs = auto()["cost"], blend()["cost"]
    yield change("auto against blend, three hours of pooling", *costs, -0.03)


def play_timed(scenario, seed, progress):
    began = time.perf_counter()
    state = simulate(scenario, seed=seed)
    return {"served": state.figures.served, "seconds": time.perf_counter() - began}


def manhattan(bench):
    day = bench.shift(shared("../scenarios/manhattan-day"), (), play_timed)
    yield
    served, seconds = day().values()
    yield "auto on manhattan-day: served", "at least 4,100", f"{served:,}", served >= 4100
    yield "auto on manhattan-day: seconds", "under 60", f"{seconds:.0f}", seconds < 60


def corridor(bench):
    means = [bench.line(CORRIDOR, line, CORRIDOR.runs) for line in CORRIDOR.lines]
    yield
    for line, mean in zip(CORRIDOR.lines, means, strict=True):
        name = f"Corridor, {line.setting}, {line.variant}: mean wait"
        yield within(name, mean("wait"), line.published["wait"], 0.05)


#: The longest shifts come first.
ROWS = {
    row.__name__.replace("_", "-"): row
    for row in (auto_pooling, manhattan, auto_truckloads, truckloads, pooling, corridor, notice)
}


def main(names):
    if unknown := [name for name in names if name not in ROWS]:
        sys.exit(f"There is no row {unknown[0]}; choose from {', '.join(ROWS)}")
    bench = Bench()
    rows = [ROWS[name](bench) for name in names or ROWS]
    for row in rows:
        next(row)
    bench.play()
    print("| Work | Target | Measured | Met |\n|---|---|---|---|")
    for row in rows:
        for work, target, measured, is_met in row:
            print(f"| {work} | {target} | {measured} | {'yes' if is_met else 'NO'} |")
    for study, lines in bench.tables.values():
        findings = [
            Finding(study.lines[index], [result() for result in lines[index]])
            for index in sorted(lines)
        ]
        print(f"\n{study.title}\n\n{markdown(study, findings)}")


if __name__ == "__main__":
    main(sys.argv[1:])
