"""What each account owes, over several shifts."""

from collections import Counter
from collections.abc import Mapping
from datetime import datetime
from typing import NamedTuple

from engine.model import Place, Request, Status
from engine.shift.records import RequestRecord
from engine.shift.state import ShiftState
from engine.shift.views.language import tr
from engine.shift.views.wording import status_name
from engine.studies.report.table import Amount, Cell, Table, money


class Item(NamedTuple):
    when: datetime
    #: Stands in for the date of a shift that has none.
    undated_shift: str
    record: RequestRecord
    currency: str
    is_practice: bool

    @property
    def is_billed(self) -> bool:
        return self.record.status.is_fulfilled

    @property
    def weight(self) -> tuple[bool, ...]:
        """Of two tellings of one request, the weightier counts."""
        return not self.is_practice, self.is_billed, not self.record.status.is_open


class Account(NamedTuple):
    name: str
    currency: str
    items: list[Item]

    @property
    def total(self) -> Amount:
        billed = (item.record.request.revenue for item in self.items if item.is_billed)
        return money(sum(round(price or 0.0, 2) for price in billed), self.currency)

    @property
    def table(self) -> Table:
        header = tr("When"), tr("Request"), tr("From"), tr("To"), tr("Outcome"), tr("Amount")
        return Table(self.name, header, [self._row(item) for item in self.items])

    def _row(self, item: Item) -> list[Cell]:
        request = item.record.request
        return [
            f"{item.undated_shift} {item.when:%H:%M}" if item.undated_shift else item.when,
            request.id,
            place_text(item.record.origin or request.first.place),
            "" if request.is_visit else place_text(request.last.place),
            status_name(item.record.status),
            money(request.revenue if item.is_billed else None, self.currency),
        ]


class Statement(NamedTuple):
    accounts: list[Account]
    #: What to know before sending it.
    notes: list[str]

    @property
    def totals(self) -> Table:
        rows: list[list[Cell]] = []
        for account in self.accounts:
            billed = sum(item.is_billed for item in account.items)
            others = len(account.items) - billed
            rows.append([account.name, Amount(billed), Amount(others), account.total])
        header = tr("Account"), tr("Billed"), tr("Not billed"), tr("Amount")
        return Table(tr("Accounts"), header, rows)

    @property
    def items(self) -> Table:
        tables = [account.table for account in self.accounts]
        header = (tr("Account"), *Account("", "", []).table.header)
        rows = [[table.title, *row] for table in tables for row in table.rows]
        return Table(tr("Requests"), header, rows)


def statement_of(states: Mapping[str, ShiftState]) -> Statement:
    """A request that is in two shifts of one date, as in a copy or a what-if, counts once."""
    accounts: dict[tuple[str, str], Account] = {}
    seen: dict[tuple[object, Request], Item] = {}
    counts: Counter[str] = Counter()
    for name, state in states.items():
        scenario = state.scenario
        calendar = scenario.calendar
        counts["practice"] += state.practice
        for record in state.requests.values():
            at = record.request.ready if record.picked_up is None else record.picked_up
            undated = "" if scenario.start else name
            item = Item(calendar.local(at), undated, record, scenario.currency, state.practice)
            key = scenario.start or name, record.request.unpinned()
            counts["twice"] += key in seen
            if key not in seen or item.weight > seen[key].weight:
                seen[key] = item
    for item in seen.values():
        request, status, currency = item.record.request, item.record.status, item.currency
        counts["open"] += status.is_open
        counts["unpriced"] += item.is_billed and request.revenue is None
        if not status.is_open and status is not Status.REJECTED:
            name = " ".join(request.account.split())
            empty = Account(name or tr("No account"), currency, [])
            accounts.setdefault((name.casefold(), currency), empty).items.append(item)
    for account in accounts.values():
        account.items.sort(key=lambda item: (item.undated_shift, item.when))
    notes = {
        "practice": tr("Practice shifts among these: {count}."),
        "twice": tr("Requests that are in more than one shift, and count once: {count}."),
        "open": tr("Requests still open, and so left out: {count}."),
        "unpriced": tr("Requests served without a price: {count}."),
    }
    return Statement(
        [accounts[key] for key in sorted(accounts, key=lambda key: (not key[0], key))],
        [note.format(count=counts[key]) for key, note in notes.items() if counts[key]],
    )


def place_text(place: Place) -> str:
    if place.label:
        return place.label
    if place.row is not None:
        return tr("Place {row}").format(row=place.row)
    if place.lat is not None:
        return f"{place.lat:.5f}, {place.lon:.5f}"
    return f"{place.x:.2f}, {place.y:.2f}"
