"""Where a sheet's good rows go: into the running shift, a scenario folder or an editor."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from msgspec.structs import replace

from engine.formats.scenario.adding import add_to_scenario
from engine.formats.scenario.editing import Source
from engine.formats.sheets import Reading, Subject
from engine.model import FleetdeskError, Request, Scenario
from engine.shift.commands import AddVehicle, Command, EditVehicle, Submit
from engine.shift.views.language import tr
from engine.travel import Progress
from gui.desk_model import DeskModel
from gui.setup.homes import is_bundled
from gui.setup.ways import present_folder, show_scenario
from gui.widgets.buttons import Button

if TYPE_CHECKING:
    from gui.main_window import MainWindow

#: Between two batches the engine attends to the shift, and the user may cancel.
_BATCH = 100
#: Those that are received later need no decision yet, and so go in many times as quickly.
_LATER_BATCH = 5000


class Delta(NamedTuple):
    """How the good rows stand to what is there already."""

    new: Sequence[Any]
    changed: Sequence[Any]
    #: They differ, but are over and done with.
    too_late: Sequence[Request] = ()


class Destination:
    """As it stands, nowhere. `scenario`, `delta` and `store` run off the GUI thread."""

    #: What it stands for; the preview reads again when the window holds something else.
    key: object = None
    subject: Subject | None = None
    name = ""
    #: Why nothing can be added.
    obstacle = ""

    def scenario(self, progress: Progress) -> Scenario | None:
        return None

    @property
    def now(self) -> float:
        return 0.0

    def known(self, reading: Reading) -> Mapping[str, Any]:
        return {}

    def delta(self, reading: Reading) -> Delta:
        known, rows = self.known(reading), reading.requests or reading.vehicles
        new = [each for each in rows if each.id not in known]
        return Delta(new, [each for each in rows if known.get(each.id, each) != each])

    def store(self, reading: Reading, progress: Progress) -> list[str]:
        """Returns why any rows were refused."""
        return []

    def show_stored(self, reading: Reading) -> None:
        pass

    def remedies(self) -> list[Button]:
        return []


class Nowhere(Destination):
    def __init__(self, window: "MainWindow", obstacle: str, *actions: str) -> None:
        self.key = self.obstacle = obstacle
        self._window, self._actions = window, actions

    def remedies(self) -> list[Button]:
        def run(name: str) -> None:
            self._window.raise_()
            self._window.activateWindow()
            self._window.commands[name].trigger()

        return [
            Button(self._window.commands[name].text(), partial(run, name)) for name in self._actions
        ]


class Caller(Destination):
    def __init__(
        self, scenario: Scenario, subject: Subject, take: Callable[[Reading], object]
    ) -> None:
        self.subject, self.name = subject, scenario.name
        self._scenario, self._take = scenario, take
        self._taken: dict[str, Any] = {}

    def scenario(self, progress: Progress) -> Scenario:
        return self._scenario

    def known(self, reading: Reading) -> Mapping[str, Any]:
        return self._taken

    def show_stored(self, reading: Reading) -> None:
        self._taken = {each.id: each for each in reading.requests or reading.vehicles}
        self._take(reading)


class Folder(Destination):
    def __init__(self, window: "MainWindow", folder: Path) -> None:
        self.key, self.name = folder, tr("the scenario {name}").format(name=folder.name)
        self._window, self._folder = window, folder
        self._source: Source | None = None

    def scenario(self, progress: Progress) -> Scenario:
        self._source = self._source or Source.open(self._folder, progress)
        return self._source.scenario

    def known(self, reading: Reading) -> Mapping[str, Any]:
        assert self._source is not None
        scenario = self._source.scenario
        rows: Sequence[Any] = scenario.vehicles if reading.vehicles else scenario.requests
        return {each.id: each for each in rows}

    def store(self, reading: Reading, progress: Progress) -> list[str]:
        self._source = add_to_scenario(Source.open(self._folder, progress), reading)
        return []

    def show_stored(self, reading: Reading) -> None:
        if self._window.desk is None and present_folder(self._window) == self._folder:
            show_scenario(self._window, self._folder)


class Shift(Destination):
    def __init__(self, model: DeskModel) -> None:
        self.key = self._source = model.source
        self.name = tr("the shift {name}").format(name=model.state.scenario.name)
        #: A request that is received later is not yet in the shift's state.
        self._sent: dict[str, Request] = {}

    def scenario(self, progress: Progress) -> Scenario:
        state = self._source.snapshot.state
        vehicles = tuple(record.vehicle for record in state.vehicles.values())
        return replace(state.scenario, vehicles=vehicles)

    @property
    def now(self) -> float:
        return self._source.snapshot.now

    def delta(self, reading: Reading) -> Delta:
        snapshot = self._source.snapshot
        state = snapshot.state
        new: list[Any] = []
        changed: list[Any] = []
        too_late: list[Request] = []
        for vehicle in reading.vehicles:
            if (was := state.vehicles.get(vehicle.id)) is None:
                new.append(vehicle)
            elif replace(vehicle, start=was.vehicle.start) != was.vehicle:
                changed.append(vehicle)
        for request in reading.requests:
            record = state.requests.get(request.id)
            known = record.request if record else self._sent.get(request.id)
            if known is None:
                (changed if request.id in snapshot.reserved_ids else new).append(request)
            elif request != self._sent.get(request.id) and _differs(request, known):
                (changed if not record or record.status.is_open else too_late).append(request)
        return Delta(new, changed, too_late)

    def store(self, reading: Reading, progress: Progress) -> list[str]:
        new, changed, _ = self.delta(reading)
        commands: list[Command]
        if reading.vehicles:
            commands = [*map(AddVehicle, new), *map(EditVehicle, changed)]
        else:
            rows, now = (*new, *changed), self.now
            commands = [
                *_submitting([each for each in rows if each.received <= now], _BATCH),
                *_submitting([each for each in rows if each.received > now], _LATER_BATCH),
            ]
        refusals = []
        for at, command in enumerate(commands):
            progress(tr("Adding"), at / len(commands))
            refusals += self._send(command)
        return list(dict.fromkeys(refusals))

    def _send(self, command: Command) -> list[str]:
        """One refused request does not keep out the rest of its batch."""
        requests = command.requests if isinstance(command, Submit) else ()
        try:
            self._source.send(command).result()
        except FleetdeskError as error:
            if len(requests) < 2:
                return [str(error)]
            halves = _submitting(requests, (len(requests) + 1) // 2)
            return [why for half in halves for why in self._send(half)]
        self._sent.update((request.id, request) for request in requests)
        return []


def _submitting(requests: Sequence[Request], size: int) -> list[Submit]:
    return [Submit(tuple(requests[at : at + size])) for at in range(0, len(requests), size)]


def _differs(request: Request, known: Request) -> bool:
    """A sheet knows nothing of when a request came in, of pins, or of the tariff's price."""
    revenue = known.revenue if request.revenue is None else request.revenue
    known = known if request.vehicle else known.unpinned()
    return replace(request, received=known.received, revenue=revenue) != known


def destination_in(window: "MainWindow", present: Destination | None) -> Destination:
    """`present` itself, for as long as the window holds the same thing."""
    found: Destination
    if window.desk is not None and window.desk.model.can_decide:
        found = Shift(window.desk.model)
    elif window.desk is not None:
        found = Nowhere(window, tr("This shift takes no more work. Open a scenario to add to."))
    elif (folder := present_folder(window)) is None:
        needs = tr("To add these, set up a fleet or open a scenario. This sheet will wait here.")
        found = Nowhere(window, needs, "new_fleet", "open_scenario")
    elif is_bundled(folder):
        needs = tr("This scenario comes with Fleetdesk. Start a shift of it, or save a copy.")
        found = Nowhere(window, needs, "edit_scenario")
    else:
        found = Folder(window, folder)
    return present if present is not None and present.key == found.key else found
