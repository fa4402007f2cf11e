"""`fleetdesk hubs`."""

import json
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import Any

from engine.cli.questions import asking
from engine.cli.runs import number
from engine.formats.scenario.hubs import HUBS_FILE
from engine.formats.scenario.settings import FILE_NAME
from engine.model import InputError
from engine.studies.planning.tables import table_text
from engine.studies.siting.problem import Kind
from engine.studies.siting.question import MOST_SITES, Options, where_to_site
from engine.studies.siting.sites import Finding, Site, save_hubs
from engine.studies.siting.wording import site_table


def add_arguments(parser: ArgumentParser) -> None:
    asking.add_basis_arguments(parser)
    add, count = parser.add_argument, number(int, 1, MOST_SITES)
    add("--count", type=count, metavar="M", help="sites (default: as many as cost least)")
    add("--kind", choices=list(map(str, Kind)), default="hubs", help="what to site (default hubs)")
    add("--towns", type=Path, metavar="FILE", help="towns with weights, in place of the requests")
    add("--sites", type=Path, metavar="FILE", help="the only places where a site may be")
    cost = number(float, 0, 10**12)
    add("--opening-cost", type=cost, default=0.0, metavar="COST", help="of a site, for a shift")
    add("--max", type=count, metavar="N", help="the largest number of sites to try")
    add("--json", action="store_true", help="print only the sites and their mean, as JSON")
    add("--save", action="store_true", help=f"write the hubs into the scenario's {HUBS_FILE}")
    add("--force", action="store_true", help="let --save replace the hubs that it has")


def run(arguments: Namespace) -> int:
    folder = _folder_to_save_in(arguments) if arguments.save else None
    is_brief = arguments.json and arguments.csv is None
    options = Options(
        Kind(arguments.kind),
        arguments.count,
        arguments.max or (arguments.count if is_brief else None),
        arguments.opening_cost,
        arguments.towns,
        arguments.sites,
    )
    answer = asking.answer_to(partial(where_to_site, options=options), arguments)
    if folder is not None:
        save_hubs(folder, answer.finding.sites)
    if arguments.json:
        print(json.dumps(_document(answer.finding)))
        return 0
    sites = table_text(site_table(answer.finding))
    saved = [] if folder is None else [f"The hubs are saved in {folder / HUBS_FILE}"]
    sentence = f"{answer.sentence}\n\n{sites}"
    asking.print_answer(answer._replace(sentence=sentence, notes=[*answer.notes, *saved]))
    return 0


def _folder_to_save_in(arguments: Namespace) -> Path:
    source = arguments.basis[0]
    folder = source.parent if source.name == FILE_NAME else source
    if arguments.kind != Kind.HUBS:
        raise InputError(f"A scenario keeps hubs, but no {arguments.kind}; leave out --save")
    if not (folder / FILE_NAME).exists():
        raise InputError(f"--save needs a scenario folder, and {source} is not one")
    if (folder / HUBS_FILE).exists() and not arguments.force:
        raise InputError(f"{folder / HUBS_FILE} exists; add --force to replace it")
    return folder


def _document(finding: Finding) -> dict[str, Any]:
    mean = {"mean_km": finding.mean_length}
    if finding.problem.in_minutes:
        mean = {"mean_km": 0.0, "mean_minutes": finding.mean_length}
    left_out = {"left_out": finding.left_out} if finding.left_out else {}
    sites = list(map(_position, finding.sites))
    return {"sites": sites, **mean, "proven": finding.is_proven, **left_out}


def _position(site: Site) -> dict[str, Any]:
    place = site.place
    if place.row is not None:
        return {"place": place.row}
    return (
        {"x": place.x, "y": place.y} if place.lat is None else {"lat": place.lat, "lon": place.lon}
    )
