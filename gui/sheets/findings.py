"""Reading a sheet for the preview, off the GUI thread, and putting the outcome into words."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from engine.formats.sheets import Context, Reading, Sheet, Subject
from engine.model import Place, Request, Scenario, TravelSettings, Vehicle
from engine.shift.views.language import tr
from engine.shift.views.wording import joined
from engine.studies.report import Table
from engine.studies.report.table import Amount
from engine.travel import Progress
from gui.map.ground import Ground
from gui.map.spots import Setting, Spots
from gui.sheets.destinations import Delta, Destination, Shift

_MOST_NAMED = 5


class Findings(NamedTuple):
    reading: Reading
    delta: Delta
    #: By row and column.
    causes: dict[tuple[int, int], str]
    problems: Table
    notes: list[str]
    setting: Setting
    spots: list[Spots]

    @property
    def summary(self) -> str:
        new, changed, too_late = map(len, self.delta)
        counts = {
            tr("{count:,} new"): new,
            tr("{count:,} changed"): changed,
            tr("{count:,} there already"): len(self.reading.rows) - new - changed - too_late,
            tr("{count:,} too late to change"): too_late,
            tr("{count:,} with problems"): len({row for row, _ in self.causes}),
        }
        parts = (words.format(count=count) for words, count in counts.items() if count)
        return joined(*parts) or tr("There are no rows below the headings.")


def _notes(delta: Delta, destination: Destination) -> Iterator[str]:
    now, new = destination.now, [each for each in delta.new if isinstance(each, Request)]

    def is_past(request: Request) -> bool:
        limits = request.first.latest, request.last.latest, request.due
        return any(limit is not None and limit < now for limit in limits)

    groups = {
        tr("Closed already, and so left as they are"): delta.too_late,
        tr("With a deadline that has passed; check the date"): list(filter(is_past, new)),
    }
    if isinstance(destination, Shift):
        later = [request for request in new if request.received > now]
        groups[tr("These appear at the time that they are received")] = later
    for words, group in groups.items():
        if group:
            names = ", ".join(request.id for request in group[:_MOST_NAMED])
            more = tr(" and {count:,} more").format(count=len(group) - _MOST_NAMED)
            yield f"{words}: {names}{more if group[_MOST_NAMED:] else ''}"


def open_sheet(
    origin: Path | str, subject: Subject | None, encoding: str | None, progress: Progress
) -> Sheet:
    if isinstance(origin, Path):
        sheet = Sheet.open(origin, subject, encoding=encoding, progress=progress)
        sheet.source = origin.name
    else:
        sheet = Sheet.pasted(origin, subject, progress=progress)
    sheet.recall_layout()
    return sheet


def findings_of(sheet: Sheet, destination: Destination, progress: Progress) -> Findings:
    scenario = destination.scenario(progress)
    reading = sheet.read(Context.of_new_work(scenario) if scenario else None, progress)
    causes = {(problem.row, problem.column): problem.cause for problem in reading.problems}
    rows = [(Amount(each.row), each.heading, each.cause) for each in reading.problems]
    problems = Table(tr("Problems"), (tr("Row"), tr("Column"), tr("Problem")), rows)
    places = _places(reading)
    setting = _setting(scenario, next((group[0] for group in places.values() if group), Place()))
    spots = [
        Spots(name, setting.ground.points(group), *look)
        for (name, group), look in zip(
            places.items(), (("accent", "▲"), ("vehicle", "▼")), strict=True
        )
    ]
    delta = destination.delta(reading)
    notes = [*_notes(delta, destination), *reading.warnings]
    return Findings(reading, delta, causes, problems, notes, setting, spots)


def _places(reading: Reading) -> dict[str, list[Place]]:
    """Those that can be drawn, which a mere row of a matrix cannot."""
    if reading.vehicles:
        groups = {
            tr("Starts"): [vehicle.start for vehicle in reading.vehicles],
            tr("Ends"): [vehicle.end for vehicle in reading.vehicles if vehicle.end],
        }
    else:
        groups = {
            tr("Pickups"): [each.pickup.place for each in reading.requests if each.pickup],
            tr("Drop-offs"): [each.dropoff.place for each in reading.requests if each.dropoff],
        }
    return {
        name: [place for place in group if place.lat is not None or place.x is not None]
        for name, group in groups.items()
    }


def _setting(scenario: Scenario | None, somewhere: Place) -> Setting:
    scenario = scenario or Scenario("", TravelSettings("plane"))
    if not scenario.vehicles:
        scenario = replace(scenario, vehicles=(Vehicle("", somewhere),))
    extract = scenario.travel.map
    return Setting(Ground(scenario, None), Path(extract) if extract else None)
