"""The requests of a shift that has hubs, with the legs of those that change vehicle."""

from typing import Any

from msgspec.structs import replace

from engine.model import Status
from engine.shift.records import RequestRecord


class Register(dict[str, RequestRecord]):
    """A leg is found by its key like a request, since plans name it, but it is never listed.

    So whatever counts or lists requests sees one, whose record here follows those of its legs.
    """

    def __init__(self) -> None:
        super().__init__()
        self.legs: dict[str, RequestRecord] = {}
        #: The ids of the requests that have yet to leave their hub.
        self.passing: dict[str, None] = {}

    def __missing__(self, key: str) -> RequestRecord:
        return self.legs[key]

    def __contains__(self, key: object) -> bool:
        return super().__contains__(key) or key in self.legs

    def get(self, key: str, default: Any = None) -> Any:
        return super().get(key) or self.legs.get(key, default)

    def __setitem__(self, key: str, record: RequestRecord) -> None:
        if record.is_leg:
            self.legs[key] = record
            key = record.whole
            record = self[key]
        if record.handover is not None and record.status.is_open:
            record = _following(record, *(self.legs[leg] for leg in record.handover.legs))
        super().__setitem__(key, record)
        if record.handover is not None and self.legs[record.handover.legs[1]].picked_up is None:
            self.passing[key] = None
        else:
            self.passing.pop(key, None)

    def copy(self) -> "Register":
        twin = Register()
        twin.update(self)
        twin.legs, twin.passing = self.legs.copy(), self.passing.copy()
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (dict(self), self.legs, self.passing)


def _restored(
    requests: dict[str, RequestRecord], legs: dict[str, RequestRecord], passing: dict[str, None]
) -> Register:
    register = Register()
    register.update(requests)
    register.legs, register.passing = legs, passing
    return register


def _following(whole: RequestRecord, first: RequestRecord, second: RequestRecord) -> RequestRecord:
    """From its pickup until its drop-off it is on board, though it lie at the hub."""
    present = first if first.dropped_off is None else second
    return replace(
        whole,
        status=Status.ACCEPTED if first.status is Status.ACCEPTED else Status.ON_BOARD,
        vehicle=present.vehicle,
        picked_up=first.picked_up,
        dropped_off=second.dropped_off,
        failed_deliveries=second.failed_deliveries,
        returning=second.returning,
        reason=second.reason,
    )
