"""The sites that were chosen, and saving them as a scenario's hubs."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from engine.formats.scenario.editing import Changes, Source
from engine.model import Hub, Place
from engine.shift.views.language import tr
from engine.studies.siting.problem import Kind, Problem
from engine.studies.siting.solve import Service


class Site(NamedTuple):
    name: str
    place: Place
    #: Of all trips, those that use it.
    share: float
    mean_length: float | None


class Catchments(NamedTuple):
    """Each place that trips start from, with the site that most of them use."""

    places: Sequence[Place]
    weights: np.ndarray
    sites: np.ndarray


class Finding(NamedTuple):
    kind: Kind
    sites: Sequence[Site]
    catchments: Catchments
    mean_length: float
    is_proven: bool
    #: The share of the trips that have no way by any of the sites.
    left_out: float
    problem: Problem


def sites_of(problem: Problem, places: Sequence[Place], service: Service) -> list[Site]:
    weights = problem.trips.weights
    served = np.bincount(service.owners, weights, len(places)).tolist()
    lengths = np.bincount(service.owners, weights * service.lengths, len(places)).tolist()
    return [
        Site(
            problem.travel.describe(place),
            place,
            part / sum(served),
            length / part if part else None,
        )
        for place, part, length in zip(places, served, lengths, strict=True)
    ]


def catchments_of(problem: Problem, service: Service, count: int) -> Catchments:
    trips = problem.trips
    cells = trips.pickups * count + service.owners
    flows = np.bincount(cells, trips.weights, len(trips.places) * count).reshape(-1, count)
    used = np.flatnonzero(flows.any(axis=1))
    places = [trips.places[at] for at in used.tolist()]
    return Catchments(places, flows[used].sum(axis=1), flows[used].argmax(axis=1))


def save_hubs(folder: Path, sites: Sequence[Site]) -> None:
    """In place of the scenario's hubs. One that stays where it is keeps its name and its terms."""
    source = Source.open(folder)
    standing = {hub.place.spot: hub for hub in source.scenario.hubs}
    taken = {standing[site.place.spot].id for site in sites if site.place.spot in standing}
    hubs = []
    for number, site in enumerate(sites, start=1):
        hub = standing.get(site.place.spot)
        if hub is None:
            name = site.place.label or tr("Hub {number}").format(number=number)
            while name in taken:
                name += "'"
            taken.add(name)
            hub = Hub(name, replace(site.place, label=""))
        hubs.append(hub)
    source.save(Changes(hubs=hubs))
