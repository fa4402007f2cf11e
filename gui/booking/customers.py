"""The people and firms who have called before."""

import re
import threading
from collections.abc import Iterable
from pathlib import Path

import msgspec
from msgspec import Struct

from engine.formats.files import write_text
from engine.model import Place, Request, Scenario, StorageError
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.wording import joined
from gui.folders import shifts_folder

_FORMAT = 1
_KEPT = 5000
_SUGGESTED = 6
#: So many final digits tell a number, whatever prefix was dialled before them.
_TELLING_DIGITS = 7


class Customer(Struct, frozen=True, omit_defaults=True):
    """With what they asked for last."""

    name: str = ""
    phone: str = ""
    account: str = ""
    skills: tuple[str, ...] = ()
    named_loads: tuple[tuple[str, float], ...] = ()
    pickup: Place | None = None
    #: Where `pickup` has a meaning; see `ground_of`.
    ground: str = ""

    @property
    def label(self) -> str:
        return joined(self.name, self.phone, self.pickup.label if self.pickup else "")

    @property
    def key(self) -> tuple[str, str]:
        return self.name.casefold(), _digits(self.phone)[-_TELLING_DIGITS:]

    def matches(self, text: str) -> bool:
        if re.fullmatch(r"[\d\s+()/-]+", text) and (digits := _digits(text)):
            return (digits.lstrip("0") or digits)[-_TELLING_DIGITS:] in _digits(self.phone)
        known = f"{self.name} {self.account}".casefold()
        return all(word in known for word in text.casefold().split())


class _Version(Struct, frozen=True):
    format: int


class _File(_Version, frozen=True):
    customers: list[Customer]


def ground_of(scenario: Scenario) -> str:
    """A point on a plane or a row of a matrix means nothing in another scenario."""
    kind = scenario.travel.kind
    return "earth" if kind in ("roads", "straight") else f"{kind} {scenario.name}"


def customer_of(request: Request, scenario: Scenario) -> Customer:
    needs = (request.skills, request.named_loads)
    place = (request.first.place, ground_of(scenario))
    return Customer(request.name, request.phone, request.account, *needs, *place)


class Customers:
    """Any thread may use it. The file is read again before each change, as desks may share it."""

    def __init__(self, file: Path | None = None) -> None:
        self.file = file or shifts_folder().with_name("customers.json")
        self._changing = threading.Lock()
        self._known: list[Customer] | None = None

    def matching(self, text: str, state: ShiftState) -> list[Customer]:
        """The latest first: those who have called, and then those of this shift's other work."""
        if self._known is None:
            try:
                self._known = self._read()
            except StorageError:  # Told on the first change; suggestions do without the file.
                self._known = []
        requests = (record.request for record in reversed(state.requests.values()))
        others = (customer_of(each, state.scenario) for each in requests if each.name or each.phone)
        everyone = (*self._known, *others)
        return _distinct(each for each in everyone if each.matches(text))[:_SUGGESTED]

    def remember(self, customer: Customer) -> None:
        if customer.name or customer.phone:
            with self._changing:
                self._write(_distinct([customer, *self._read()])[:_KEPT])

    def forget(self, customer: Customer) -> None:
        with self._changing:
            self._write([each for each in self._read() if each.key != customer.key])

    def _read(self) -> list[Customer]:
        try:
            text = self.file.read_bytes()
            if msgspec.json.decode(text, type=_Version).format <= _FORMAT:
                return msgspec.json.decode(text, type=_File).customers
            words = tr("The list of customers {file} needs a newer Fleetdesk.")
        except FileNotFoundError:
            return []
        except (OSError, ValueError, msgspec.DecodeError):
            words = tr("The list of customers {file} cannot be read; mend it or move it away.")
        raise StorageError(words.format(file=self.file))

    def _write(self, customers: list[Customer]) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        text = msgspec.json.format(msgspec.json.encode(_File(_FORMAT, customers)))
        write_text(self.file, text.decode())
        self._known = customers


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _distinct(customers: Iterable[Customer]) -> list[Customer]:
    firsts: dict[tuple[str, str], Customer] = {}
    for customer in customers:
        firsts.setdefault(customer.key, customer)
    return list(firsts.values())
