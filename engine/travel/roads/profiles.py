"""The kinds of vehicle: where each may go and how fast."""

from msgspec import Struct, structs

from engine.model import InputError


class Profile(Struct, frozen=True, kw_only=True):
    name: str
    #: The access keys that speak of this vehicle, from the most specific to the least.
    modes: tuple[str, ...]
    #: By class of street, in km/h: the pace where no speed limit is mapped.
    usual_kmh: dict[str, float]
    #: The same for classes that are open only where a tag lets this very vehicle in.
    invited_kmh: dict[str, float]
    top_kmh: float
    #: Barriers that let it through, unless their tags say not. All others stop it.
    passes: frozenset[str]
    #: Seconds lost on a right-angle turn at a junction, on turning round, and at traffic lights.
    turn_seconds: float
    u_turn_seconds: float
    signal_seconds: float
    #: By the key of a limit, in metres or tonnes.
    size: dict[str, float]

    @property
    def has_motor(self) -> bool:
        return "motor_vehicle" in self.modes


_GATES = frozenset(
    {"gate", "lift_gate", "swing_gate", "sliding_gate", "bump_gate", "hampshire_gate", "no"}
    | {"entrance", "sally_port", "toll_booth", "border_control", "cattle_grid", "kerb"}
    | {"height_restrictor"}
)
_POSTS = frozenset(
    {"bollard", "block", "chain", "rope", "log", "planter", "jersey_barrier", "cycle_barrier"}
    | {"motorcycle_barrier", "bus_trap", "sump_buster", "horse_stile", "wicket_gate"}
)

CAR = Profile(
    name="car",
    modes=("motorcar", "motor_vehicle", "vehicle", "access"),
    usual_kmh={
        "motorway": 95,
        "motorway_link": 45,
        "trunk": 80,
        "trunk_link": 40,
        "primary": 60,
        "primary_link": 30,
        "secondary": 50,
        "secondary_link": 30,
        "tertiary": 40,
        "tertiary_link": 25,
        "unclassified": 28,
        "residential": 25,
        "road": 20,
        "service": 15,
        "living_street": 10,
    },
    invited_kmh={"track": 15, "pedestrian": 6},
    top_kmh=115,
    passes=_GATES,
    turn_seconds=5,
    u_turn_seconds=25,
    signal_seconds=5,
    size={"maxheight": 2.0, "maxwidth": 1.9, "maxlength": 5.0, "maxweight": 2.0},
)

TRUCK = structs.replace(
    CAR,
    name="truck",
    modes=("hgv", "motor_vehicle", "vehicle", "access"),
    usual_kmh={street: 0.85 * kmh for street, kmh in CAR.usual_kmh.items()},
    top_kmh=80,
    turn_seconds=9,
    u_turn_seconds=90,
    signal_seconds=7,
    size={"maxheight": 4.0, "maxwidth": 2.55, "maxlength": 12.0, "maxweight": 18.0},
)

BIKE = Profile(
    name="bike",
    modes=("bicycle", "vehicle", "access"),
    usual_kmh={street: 16 for street in CAR.usual_kmh if not street.startswith("motorway")}
    | {"cycleway": 18, "service": 14, "living_street": 12, "track": 12, "path": 12},
    invited_kmh={"footway": 10, "pedestrian": 8, "bridleway": 8},
    top_kmh=18,
    passes=_GATES | _POSTS,
    turn_seconds=2,
    u_turn_seconds=6,
    signal_seconds=5,
    size={},
)

PROFILES = (CAR, BIKE, TRUCK)


def profile_number(name: str) -> int:
    """The profile's row in the arrays of a map."""
    names = [profile.name for profile in PROFILES]
    if name not in names:
        raise InputError(f"There is no profile '{name}'; choose from {', '.join(names)}.")
    return names.index(name)
