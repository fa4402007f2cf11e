"""What a question ends in: one plain sentence, a table and the data of its plots."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from engine.shift.views.language import tr
from engine.studies.planning.basis import Basis
from engine.studies.report.table import Measure, Table
from engine.studies.runs import Runner


class Axis(NamedTuple):
    title: str
    #: Gives the ticks their unit. Values are in km, minutes, and shares from 0 to 1.
    measure: Measure = Measure.NUMBER
    #: If given, the values 0, 1, 2… stand for these.
    names: Sequence[str] = ()


class Series(NamedTuple):
    #: For the legend, which shows only where a chart has several named series.
    name: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "points", "bars", "steps"] = "line"
    #: The name of a theme colour.
    tone: str = "accent"
    #: Half the height of each point's interval.
    margins: Sequence[float] = ()
    #: Written beside each point.
    labels: Sequence[str] = ()


class Mark(NamedTuple):
    """A dashed line across a chart, such as a goal, where `axis` has this value."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""


class Chart(NamedTuple):
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    marks: Sequence[Mark] = ()


class Answer(NamedTuple):
    sentence: str
    table: Table
    charts: Sequence[Chart] = ()
    #: Small print: how it was worked out, and what to be wary of.
    notes: Sequence[str] = ()
    #: The row of the table that the sentence is about.
    chosen: int | None = None
    #: The question's own, for acting on the answer: a policy's name, a roster, sites.
    finding: Any = None


#: It yields a better answer as runs come in, and the last is the answer. It tells
#: `runner.progress` of any slow work of its own, and raises `InputError` if it cannot be answered.
Question = Callable[[Basis, Runner], Iterator[Answer]]


def answers(question: Question, basis: Basis, runner: Runner) -> Iterator[Answer]:
    """The question's answers, owning up to any runs that failed."""
    for answer in question(basis, runner):
        if runner.failures:
            note = tr("{count} of the runs failed, and are left out. {first}").format(
                count=len(runner.failures), first=runner.failures[0]
            )
            answer = answer._replace(notes=(note, *answer.notes))
        yield answer


def ask(question: Question, basis: Basis, runner: Runner) -> Answer:
    return deque(answers(question, basis, runner), maxlen=1).pop()
