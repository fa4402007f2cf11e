"""The shape of a published table, and how it is filled in."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from msgspec import Struct

from engine.formats.scenario import read_scenario
from engine.shift.state import ShiftState
from engine.studies.planning.tables import markdown as tabulated
from engine.studies.runs import Estimate, Measures, Run, Runner, estimate, simulated
from resources import SCENARIOS


class Column(NamedTuple):
    title: str
    decimals: int


class Line(Struct, frozen=True):
    """One policy in one setting."""

    setting: str
    policy: str
    overrides: tuple[str, ...] = ()
    #: The figures to reproduce, by measure.
    published: dict[str, float] = {}
    #: Tells it from another line of the same policy and setting.
    variant: str = ""
    #: Its runs are this many times as long, because its figures settle slowly.
    length: int = 1

    @property
    def label(self) -> str:
        return f"{self.policy}, {self.variant}" if self.variant else self.policy


class Study(Struct, frozen=True):
    #: Also that of its bundled scenario.
    name: str
    title: str
    lines: tuple[Line, ...]
    #: By measure.
    columns: dict[str, Column]
    measure: Callable[[ShiftState], Measures]
    #: The overrides that give a run so many measured requests, and its warm-up.
    sized: Callable[[int], tuple[str, ...]]
    runs: int
    requests: int
    #: The measure `change` is the percentage by which `cost` lies above a setting's first line.
    compares_costs: bool = False

    def run(self, line: Line, seed: int, requests: int | None = None) -> Run:
        size = self.sized((requests or self.requests) * line.length)
        overrides = (f"dispatch.policy={line.policy}", *size, *line.overrides)
        scenario = partial(read_scenario, SCENARIOS / self.name, overrides=overrides, seed=seed)
        label = f"{line.label}, {line.setting}, seed {seed}"
        return Run(label, scenario, seed, simulated(self.measure))


class Finding(NamedTuple):
    line: Line
    #: One for each seed.
    samples: list[Measures]

    def estimate(self, measure: str) -> Estimate:
        return estimate([sample[measure] for sample in self.samples])


def reproduce(
    study: Study, seeds: Sequence[int], runner: Runner, requests: int | None = None
) -> list[Finding]:
    runs = [study.run(line, seed, requests) for line in study.lines for seed in seeds]
    results = iter(runner.play(runs))
    findings = [Finding(line, [next(results) for _ in seeds]) for line in study.lines]
    if study.compares_costs:
        _add_changes(findings)
    return findings


def _add_changes(findings: list[Finding]) -> None:
    """Runs are paired by seed, which takes the luck of the demand out of the margin."""
    firsts: dict[str, Finding] = {}
    for finding in findings:
        first = firsts.setdefault(finding.line.setting, finding)
        usual = first.estimate("cost").mean
        for sample, base in zip(finding.samples, first.samples, strict=True):
            sample["change"] = 100 * (sample["cost"] - base["cost"]) / usual if usual else 0.0


def markdown(study: Study, findings: Sequence[Finding]) -> str:
    titles = ["Setting", "Policy", *(column.title for column in study.columns.values())]
    rows = [[f.line.setting, f.line.label, *_cells(study.columns, f)] for f in findings]
    return tabulated(titles, rows)


def _cells(columns: Mapping[str, Column], finding: Finding) -> Iterator[str]:
    for measure, (_, decimals) in columns.items():
        mean, margin = finding.estimate(measure)
        cell = f"{mean:.{decimals}f}" + (f" ± {margin:.{decimals}f}" if margin else "")
        published = finding.line.published.get(measure)
        yield cell if published is None else f"{cell} ({published:g})"
