"""What the tags of a street, a barrier or a turn restriction mean for one kind of vehicle."""

from enum import Enum, auto
from typing import NamedTuple

from engine.travel.osm import Tags
from engine.travel.roads.limits import WALKING_KMH, quantity, speed_limit
from engine.travel.roads.profiles import Profile


class Access(Enum):
    """From the most open to the least."""

    OPEN = auto()
    #: Only to reach a stop, never as a short cut.
    LOCAL = auto()
    SHUT = auto()


class Passage(NamedTuple):
    """How a vehicle may use a way. A speed of 0 is a ban."""

    forward_kmh: float = 0.0
    backward_kmh: float = 0.0
    is_local: bool = False


_ACCESS = (
    dict.fromkeys(("yes", "designated", "permissive", "official", "dismount"), Access.OPEN)
    | dict.fromkeys(("destination", "delivery", "customers", "discouraged"), Access.LOCAL)
    | dict.fromkeys(("no", "private", "permit", "agricultural", "forestry"), Access.SHUT)
    | dict.fromkeys(("emergency", "military", "psv", "bus", "use_sidepath"), Access.SHUT)
)
#: Traffic averages this share of the speed limit between junctions.
_SHARE_OF_LIMIT = 0.8
#: A high limit on a small street does not make it more than this much faster than its class.
_MOST_GAIN_FROM_LIMIT = 1.6
#: The most km/h that a motor vehicle makes on a surface; a bike makes a third of it.
_SURFACE_KMH = (
    dict.fromkeys(("sett", "compacted", "fine_gravel", "paving_stones"), 40)
    | dict.fromkeys(("cobblestone", "unhewn_cobblestone", "gravel", "unpaved"), 30)
    | dict.fromkeys(("dirt", "earth", "ground", "grass", "sand", "mud"), 20)
)
_YES = ("yes", "true", "1")
_REVERSED = ("-1", "reverse")
_CYCLEWAY_KEYS = ("cycleway", "cycleway:left", "cycleway:right", "cycleway:both")


def passage(tags: Tags, profile: Profile) -> Passage:
    usual_kmh = _usual_kmh(tags, profile)
    if usual_kmh is None or not _fits(tags, profile):
        return Passage()
    speeds, is_local = [], False
    for direction in ("forward", "backward"):
        access = _access(tags, profile.modes, direction)
        is_open = access is not Access.SHUT and direction in _directions(tags, profile)
        speeds.append(_kmh(tags, profile, direction, usual_kmh) if is_open else 0.0)
        is_local |= access is Access.LOCAL
    return Passage(speeds[0], speeds[1], is_local)


def is_stopping_place(tags: Tags) -> bool:
    is_fast = tags["highway"].startswith("motorway") or tags.get("motorroad") in _YES
    return not is_fast and tags.get("tunnel", "no") == "no"


def blocks(tags: Tags, profile: Profile) -> bool:
    """Whether a node stops the vehicle. A gate is taken to be open unless its tags say not."""
    if not _fits(tags, profile):
        return True
    if "barrier" not in tags:
        return False
    access = _access(tags, profile.modes)
    if access is None:
        return tags["barrier"] not in profile.passes or tags.get("locked") in _YES
    return access is Access.SHUT


def restriction(tags: Tags, profile: Profile) -> str | None:
    """The kind of a turn restriction, such as `no_left_turn`, if it binds this vehicle."""
    if any(mode.strip() in profile.modes for mode in tags.get("except", "").split(";")):
        return None
    for key in (*(f"restriction:{mode}" for mode in profile.modes), "restriction"):
        if tags.get("type") in (key, "restriction"):
            kind = tags.get(key) or (tags.get("restriction") if tags["type"] == key else None)
            if kind and kind.startswith(("no_", "only_")) and not kind.endswith("_on_red"):
                return kind
    return None


def _access(tags: Tags, modes: tuple[str, ...], direction: str = "") -> Access | None:
    """The most specific tag decides; of several values in it, the most open."""
    for mode in modes:
        if text := tags.get(f"{mode}:{direction}") or tags.get(mode):
            values = [_ACCESS[word] for word in text.replace(" ", "").split(";") if word in _ACCESS]
            if values:
                return min(values, key=lambda access: access.value)
    return None


def _usual_kmh(tags: Tags, profile: Profile) -> float | None:
    street = tags["highway"]
    if tags.get("area") in _YES or tags.get("impassable") in _YES:
        return None
    if _access(tags, profile.modes[:-1]) in (Access.OPEN, Access.LOCAL):
        return profile.usual_kmh.get(street) or profile.invited_kmh.get(street)
    if tags.get("service") == "emergency_access":
        return None
    if tags.get("motorroad") in _YES and not profile.has_motor:
        return None
    if profile.name == "truck" and "hgv" not in tags and tags.get("motorcar") in ("no", "private"):
        return None  # The sign that bans cars bans all that is larger.
    return profile.usual_kmh.get(street)


def _fits(tags: Tags, profile: Profile) -> bool:
    for key, size in profile.size.items():
        for variant in (key, f"{key}:physical", f"{key}:{profile.modes[0]}", f"{key}rating"):
            if variant in tags and size > (quantity(tags[variant]) or size):
                return False
    return True


def _directions(tags: Tags, profile: Profile) -> tuple[str, ...]:
    own = next((tags[key] for mode in profile.modes if (key := f"oneway:{mode}") in tags), None)
    if own is None and not profile.has_motor and _has_contraflow(tags):
        own = "no"
    is_roundabout = tags.get("junction") in ("roundabout", "circular")
    implied = "yes" if is_roundabout or tags["highway"] == "motorway" else "no"
    oneway = own or tags.get("oneway", implied)
    if oneway in _YES:
        return ("forward",)
    if oneway in _REVERSED:
        return ("backward",)
    # A reversible street may run the wrong way for hours.
    return () if oneway == "reversible" else ("forward", "backward")


def _has_contraflow(tags: Tags) -> bool:
    return any(
        tags.get(key, "").startswith("opposite") or tags.get(f"{key}:oneway") in ("-1", "no")
        for key in _CYCLEWAY_KEYS
    )


def _kmh(tags: Tags, profile: Profile, direction: str, usual_kmh: float) -> float:
    limit = speed_limit(tags, profile.modes, direction)
    surface = _SURFACE_KMH.get(tags.get("surface", ""), 1000)
    if not profile.has_motor:
        is_pushed = tags.get("bicycle") == "dismount"
        return min(WALKING_KMH if is_pushed else usual_kmh, limit or usual_kmh, surface / 3)
    kmh = min(_SHARE_OF_LIMIT * limit, _MOST_GAIN_FROM_LIMIT * usual_kmh) if limit else usual_kmh
    return min(kmh, surface, profile.top_kmh)
