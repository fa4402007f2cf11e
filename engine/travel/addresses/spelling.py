"""Bringing the ways that people spell a name or a house number together."""

import re
import unicodedata
from itertools import islice, product

_LETTERS = str.maketrans(
    {"ø": "o", "æ": "a", "œ": "o", "ł": "l", "đ": "d", "ı": "i", "'": "", "’": ""}
)
_ABBREVIATIONS = {
    "st": ("street", "saint", "sankt"),
    "str": ("strasse", "straat", "street"),
    "pl": ("place", "platz", "plaza", "plein"),
    "dr": ("drive", "doktor", "doutor", "doctor"),
    "av": ("avenue", "avenida"),
    "ave": ("avenue",),
    "avda": ("avenida",),
    "rd": ("road",),
    "ln": ("lane",),
    "ct": ("court",),
    "sq": ("square",),
    "blvd": ("boulevard",),
    "bd": ("boulevard",),
    "hwy": ("highway",),
    "pkwy": ("parkway",),
    "prof": ("professor",),
    "hbf": ("hauptbahnhof",),
    "tv": ("travessa",),
    "pc": ("praca",),
    "ul": ("ulica",),
    "r": ("rua", "rue"),
    "c": ("calle",),
    "n": ("north",),
    "s": ("south", "sao", "san"),
    "e": ("east",),
    "w": ("west", "weg"),
}
#: Cut off the end of a compound, as in Hauptstr. or Aleksanterink.
_ENDINGS = {
    "str": ("strasse", "straat"),
    "pl": ("platz", "plein"),
    "nk": ("nkatu",),
    "nt": ("ntie",),
    "sg": ("sgatan", "sgasse"),
}
_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth")
_DIGITS = {word: str(number) for number, word in enumerate((*_ORDINALS, "tenth"), start=1)}
_MOST_SPELLINGS = 16
_LONGEST_RANGE = 20


def words_of(text: str) -> list[str]:
    """Without case, accents or punctuation. `ü`, `ue` and `u` are alike, as are `5th` and `5`."""
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(_LETTERS)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    plain = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b|(?<=[aou])e+", "", plain)
    return [_DIGITS.get(word, word) for word in re.findall(r"\d+|[^\W\d_]+", plain)]


def spellings(words: list[str]) -> list[str]:
    """The words run together: as they are, then with abbreviations written out."""
    choices = product(*(_meanings(word) for word in words))
    return list(dict.fromkeys("".join(choice) for choice in islice(choices, _MOST_SPELLINGS)))


def _meanings(word: str) -> list[str]:
    if word in _ABBREVIATIONS:
        return [word, *(words_of(full)[0] for full in _ABBREVIATIONS[word])]
    for short, endings in _ENDINGS.items():
        if word.endswith(short):
            return [word, *(word.removesuffix(short) + ending for ending in endings)]
    return [word]


def number_key(words: list[str]) -> str:
    """`12 A` is `12a`, and `12 - 14` is `12-14`."""
    return re.sub(r"-(?=\D)", "", "-".join(words))


def numbers_within(house_number: str) -> list[str]:
    """The keys of the single numbers in a list or a range, such as `3;5` or `12-16`."""
    numbers = []
    for part in re.split(r"[;,]", house_number):
        key = number_key(words_of(part))
        numbers += [key, *key.split("-")] if "/" not in part else [key, key.split("-")[0]]
        if ends := re.fullmatch(r"\s*(\d+)\s*[-–]\s*(\d+)\s*", part):
            low, high = int(ends[1]), int(ends[2])
            if high - low <= _LONGEST_RANGE:
                numbers += map(str, range(low, high, 1 if (high - low) % 2 else 2))
    return numbers
