"""Finding the names of streets and places that typed words may mean."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from enum import IntEnum

from rapidfuzz import process
from rapidfuzz.distance import OSA

from engine.travel.addresses.spelling import spellings

#: Shorter texts are too like too many names for a typo to be told from another name.
_LETTERS_FOR_ONE_TYPO = 5
_LETTERS_FOR_TWO_TYPOS = 9
_LETTERS_FOR_INSIDE = 3


class Fit(IntEnum):
    """How well words fit a name, as a score."""

    EXACT = 100
    ONE_TYPO = 85
    BEGINNING = 82
    WORDS = 76
    TWO_TYPOS = 66
    INSIDE = 60
    BEGINNING_WITH_TYPO = 55


class Names:
    def __init__(self, names: dict[str, list[list[str]]]) -> None:
        called = [(words, name) for name, all_words in names.items() for words in all_words]
        keys = sorted({(key, name) for words, name in called for key in spellings(words)})
        self._keys = [key for key, _ in keys]
        self._name_of_key = [name for _, name in keys]
        words = sorted({(word, name) for words, name in called for word in words})
        self._words = [word for word, _ in words]
        self._name_of_word = [name for _, name in words]
        self._by_length = sorted(keys, key=lambda pair: len(pair[0]))
        self._keys_by_length = [key for key, _ in self._by_length]

    def like(self, words: list[str]) -> dict[str, Fit]:
        """The names that the words spell, begin or nearly spell."""
        fits = [(Fit.WORDS, name) for name in set.intersection(*map(self._names_with, words))]
        for text in spellings(words):
            for index in _starting_with(self._keys, text):
                fit = Fit.EXACT if self._keys[index] == text else Fit.BEGINNING
                fits.append((fit, self._name_of_key[index]))
            fits += self._mistyped(text)
        return {name: fit for fit, name in sorted(fits)}

    def faintly_like(self, words: list[str]) -> dict[str, Fit]:
        """The names that hold the words, or that they begin but for a typo. It is slower."""
        text, fits = "".join(words), {}
        if len(text) >= _LETTERS_FOR_ONE_TYPO:
            beginnings = [key[: len(text)] for key in self._keys]
            for _, index in _within(text, beginnings, 1):
                fits[self._name_of_key[index]] = Fit.BEGINNING_WITH_TYPO
        if len(text) >= _LETTERS_FOR_INSIDE:
            fits |= {name: Fit.INSIDE for key, name in self._by_length if text in key}
        return fits

    def _mistyped(self, text: str) -> Iterator[tuple[Fit, str]]:
        allowed = (len(text) >= _LETTERS_FOR_ONE_TYPO) + (len(text) >= _LETTERS_FOR_TWO_TYPOS)
        start = bisect_left(self._keys_by_length, len(text) - allowed, key=len)
        end = bisect_left(self._keys_by_length, len(text) + allowed + 1, key=len)
        for typos, index in _within(text, self._keys_by_length[start:end], allowed):
            yield Fit.ONE_TYPO if typos <= 1 else Fit.TWO_TYPOS, self._by_length[start + index][1]

    def _names_with(self, word: str) -> set[str]:
        return {
            self._name_of_word[index]
            for index in _starting_with(self._words, word)
            if not word.isdigit() or self._words[index] == word
        }


def _starting_with(ordered: list[str], text: str) -> range:
    return range(bisect_left(ordered, text), bisect_left(ordered, text + "\U0010ffff"))


def _within(text: str, keys: list[str], typos: int) -> Iterator[tuple[int, int]]:
    """The typos and index of each key that is close. Other digits are another street."""
    digits = re.findall(r"\d+", text)
    close = process.extract(text, keys, scorer=OSA.distance, score_cutoff=typos, limit=None)
    for key, distance, index in close:
        if re.findall(r"\d+", key) == digits:
            yield int(distance), index
