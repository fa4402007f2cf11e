"""Where a load may change vehicle."""

from msgspec import Struct

from engine.model.place import Place


class Hub(Struct, frozen=True, omit_defaults=True, gc=False):
    #: Its name.
    id: str
    place: Place
    #: The most load that may lie there at once, in the unit of `Request.load`; `None` is no limit.
    storage: float | None = None
    #: The least minutes from the end of unloading until the next vehicle may begin to load.
    handling: float = 0.0
    #: Paid for each load that is left there.
    fee: float = 0.0
