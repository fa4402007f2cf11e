"""Ranking the entries of a gazetteer by how well they fit a typed address."""

import heapq
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from engine.travel.addresses.entries import Entry, Gazetteer, Kind
from engine.travel.addresses.names import Fit, Names
from engine.travel.addresses.spelling import number_key, numbers_within, words_of

_MOST_WORDS = 16
_MOST_LOCALITIES = 4
_NAMES_CONSIDERED = 40
_ENOUGH_MATCHES = 8
_HOUSE_NUMBER = re.compile(r"\d{1,5}[^\W\d]?(-\d{1,5}[^\W\d]?){0,2}")
_DIGITS = re.compile(r"\d{1,5}")
_FAR_AWAY = 100_000

# Points taken off the score of a name.
_WITHIN_RANGE = 1
_ELSEWHERE = 3
_NUMBER_BEGUN = 22
_NUMBER_UNKNOWN = 26
_OTHER_HOUSE = 34
_OTHER_TOWN = 35
_PART_OF_TEXT = 40


class Reading(NamedTuple):
    """One way to take a text apart."""

    name: list[str]
    number: str
    localities: tuple[str, ...]


class Match(NamedTuple):
    entry: Entry
    score: int
    #: The text names this entry in full, but for at most one typo.
    is_complete: bool
    fit: Fit
    #: How far its house number is from one that was typed, so that neighbours are offered first.
    doors_away: int = 0


class Matcher:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._names = Names(gazetteer.names)
        self._localities = set(gazetteer.localities)
        self._towns = set(map(_plain, {entry.town for entry in gazetteer.entries}))
        self._entries: dict[str, list[Entry]] = defaultdict(list)
        for entry in gazetteer.entries:
            self._entries[entry.name].append(entry)

    def ranked(self, text: str) -> list[Match]:
        matches = list(self._matches(text, self._names.like))
        if not any(match.is_complete for match in matches):
            if len(matches) < _ENOUGH_MATCHES:
                matches += self._matches(text, self._names.faintly_like)
            # Such as a firm before the address, or a floor after it.
            for part in text.split(",")[:3] if "," in text else ():
                matches += [
                    match._replace(score=match.score - _PART_OF_TEXT, is_complete=False)
                    for match in self._matches(part, self._names.like)
                ]
        best: dict[Entry, Match] = {}
        for match in sorted(matches, key=_order):
            best.setdefault(match.entry, match)
        return list(best.values())

    def has_numbers(self, street: str) -> bool:
        return any(entry.number for entry in self._entries[street])

    def _matches(self, text: str, like: Callable[[list[str]], dict[str, Fit]]) -> Iterator[Match]:
        for reading in self._readings(words_of(text)[:_MOST_WORDS]):
            fits = like(reading.name)
            merits = ((fit, len(self._entries[name]), name) for name, fit in fits.items())
            for fit, _, name in heapq.nlargest(_NAMES_CONSIDERED, merits):
                for entry in self._entries[name]:
                    loss = _number_loss(entry, reading.number)
                    if loss < _OTHER_HOUSE or fit is Fit.EXACT:
                        away = _doors_away(entry, reading.number) if loss == _OTHER_HOUSE else 0
                        loss += self._locality_loss(entry, reading.localities)
                        is_complete = fit >= Fit.ONE_TYPO and loss < _NUMBER_BEGUN
                        yield Match(entry, fit - loss, is_complete, fit, away)

    def _readings(self, words: list[str], localities: tuple[str, ...] = ()) -> Iterator[Reading]:
        """A number may also belong to the name, as in West 23 Street, so all are tried."""
        if words:
            yield Reading(words, "", localities)
        for cut in range(1, len(words)):
            before, after = words[:cut], words[cut:]
            for name, number in ((before, number_key(after)), (after, number_key(before))):
                if _HOUSE_NUMBER.fullmatch(number) and not "".join(name).isdigit():
                    yield Reading(name, number, localities)
            if (
                len(localities) < _MOST_LOCALITIES
                and (locality := " ".join(after)) in self._localities
            ):
                yield from self._readings(before, (*localities, locality))

    def _locality_loss(self, entry: Entry, localities: tuple[str, ...]) -> int:
        if not localities:
            return 0
        strange = set(localities) - set(map(_plain, (entry.town, entry.postcode, entry.district)))
        if entry.town and _plain(entry.town) not in localities and strange & self._towns:
            return _OTHER_TOWN
        return _ELSEWHERE * len(strange)


def _number_loss(entry: Entry, number: str) -> int:
    if entry.kind is not Kind.ADDRESS:
        return _NUMBER_UNKNOWN if number else 0
    if not number:
        return _OTHER_HOUSE
    own, within = _numbers(entry.number)
    if number == own:
        return 0
    if number in within:
        return _WITHIN_RANGE
    is_its_entrance = number[-1].isalpha() and number[:-1] == own
    return _NUMBER_BEGUN if own.startswith(number) or is_its_entrance else _OTHER_HOUSE


def _doors_away(entry: Entry, number: str) -> int:
    if (typed := _DIGITS.match(number)) and (own := _DIGITS.search(entry.number)):
        return abs(int(own[0]) - int(typed[0]))
    return _FAR_AWAY if typed else 0


@lru_cache(maxsize=20_000)
def _numbers(house_number: str) -> tuple[str, list[str]]:
    return number_key(words_of(house_number)), numbers_within(house_number)


@lru_cache(maxsize=20_000)
def _plain(text: str) -> str:
    return " ".join(words_of(text))


def _order(match: Match) -> tuple[int, int, int, int, str]:
    entry = match.entry
    return -match.score, entry.kind, match.doors_away, len(entry.label), entry.label
