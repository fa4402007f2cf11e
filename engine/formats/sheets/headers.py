"""Finding the header, and what its headings mean."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from engine.formats.sheets.delimited import Rows
from engine.formats.sheets.fields import DIMENSION, ENDS, FIELDS, Subject, place_fields
from engine.formats.sheets.vocabulary import FILLERS, TRIP_EXPORT_SIGNS, synonyms

_TITLE_ROWS = 50
_UNIT = re.compile(r"\(.*?\)|\[.*?\]")
_WORD = re.compile(r"[A-Z]?[a-z0-9]+|[A-Z0-9]+(?![a-z])")


class Mapping(NamedTuple):
    #: The field of each column, or `None` for one that is not used.
    fields: list[str | None]
    #: The columns whose headings were only nearly right.
    near_misses: set[int]


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    bare = unicodedata.normalize("NFKD", heading.replace("ß", "ss")).encode("ascii", "ignore")
    return tuple(word.lower() for word in _WORD.findall(bare.decode()))


def compact(heading: str) -> str:
    return "".join(words_of(heading))


def find_header(rows: Rows, subject: Subject) -> tuple[int, int]:
    """The index of the row with the most known headings, or else the fullest, and their count."""
    scores = {}
    for index, row in enumerate(rows):
        if filled := [cell for cell in row[:500] if cell.strip()]:
            known = {_known(cell[:80], subject) for cell in filled} - {None}
            scores[index] = (len(known), 0 if known else len(filled))
            if len(scores) == _TITLE_ROWS:
                break
    best = max(scores, key=scores.__getitem__, default=0)
    # One known word may as well be a cell of the body.
    if scores and scores[best][0] < 2:
        widths = {index: sum(bool(cell.strip()) for cell in rows[index]) for index in scores}
        best = next(index for index in widths if widths[index] > max(widths.values()) / 2)
    return best, scores.get(best, (0, 0))[0]


def known_headings(rows: Rows) -> int:
    return max(find_header(rows[:_TITLE_ROWS], subject)[1] for subject in Subject)


def recognise(header: Sequence[str], subject: Subject) -> Mapping:
    rank = {word: at for at, word in enumerate(synonyms(subject))}
    fields: list[str | None] = [None] * len(header)
    by_rank = sorted(range(len(header)), key=lambda at: rank.get(compact(header[at]), len(rank)))
    unknown = []
    for column in by_rank:
        field = _known(header[column], subject)
        if field is None:
            unknown.append(column)
        elif field not in fields:
            fields[column] = field

    near_misses = set()
    for column in unknown:
        field = _nearest(header[column], subject)
        if field is not None and field not in fields:
            fields[column] = field
            near_misses.add(column)

    if subject is Subject.REQUESTS:
        _adapt_to_trip_export(header, fields)
        _adapt_to_visits(fields)
    return Mapping(fields, near_misses)


def _known(heading: str, subject: Subject) -> str | None:
    known = synonyms(subject)
    if heading.strip() == "#":
        return "id"
    if field := known.get(compact(heading)):
        return field
    words = words_of(_UNIT.sub("", heading.replace("#", " no")))
    if field := known.get("".join(words)):
        return field
    if dimension := re.fullmatch(
        rf"{DIMENSION[subject][:-1]}[_ -]+(\w.*)", heading.strip().lower()
    ):
        return DIMENSION[subject] + "_".join(dimension[1].split())
    telling = [word for word in words if word not in FILLERS]
    # "Station ID" is not the request's id, nor "Trip Minutes" a time.
    if len(telling) > 1 or set(words) - set(telling) <= {"min", "minutes", "sec", "seconds"}:
        return known.get("".join(telling))
    return None


def _nearest(heading: str, subject: Subject) -> str | None:
    from rapidfuzz import distance, process

    word = compact(heading)
    if len(word) < 4 or word.endswith(("id", "code", "zone", "type")):
        return None
    known = synonyms(subject)
    # Among thousands of short synonyms, some would be near any word.
    choices = [field.replace("_", "") for field in FIELDS[subject] if field != "trip_start"]
    if len(word) >= 8:
        choices += [synonym for synonym in known if len(synonym) >= 8]
    slips = 2 if len(word) >= 12 else 1
    matches = process.extract(word, choices, scorer=distance.OSA.distance, score_cutoff=slips)
    best = {known[match] for match, score, _ in matches if score == matches[0][1]}
    # Four letters are too few to tell a slip from another word, unless two changed places.
    if len(word) == 4 and not any(sorted(match) == sorted(word) for match, _, _ in matches):
        return None
    return best.pop() if len(best) == 1 else None


def _adapt_to_trip_export(header: Sequence[str], fields: list[str | None]) -> None:
    """A trip that was driven was asked for when it began; when it ended binds nobody."""
    if "received" in fields or "pickup_earliest" not in fields:
        return
    if any(compact(heading) in TRIP_EXPORT_SIGNS for heading in header):
        fields[fields.index("pickup_earliest")] = "trip_start"
        if "due" in fields:
            fields[fields.index("due")] = None


def _adapt_to_visits(fields: list[str | None]) -> None:
    """In a sheet with only one place, windows and service times are that place's."""
    ends = ENDS[Subject.REQUESTS]
    placed = [end for end in ends if set(place_fields(end)) & set(fields)]
    if len(placed) != 1:
        return
    for part in ("earliest", "latest", "window", "service", "date"):
        own = f"{placed[0]}_{part}"
        for end in ends:
            if own not in fields and f"{end}_{part}" in fields:
                fields[fields.index(f"{end}_{part}")] = own
