"""Address suggestions in Aachen: `python -m tests.benchmarks.addresses`.

The addresses are drawn from the extract itself and retyped by the rules of `retyped`.
"""

import math
import random
import string
import tempfile
import time
from pathlib import Path

import numpy as np
import osmium

from engine.model import InputError
from engine.travel.addresses import AddressBook, open_addresses
from tests.shared_data import shared

SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ß": "ss"})
BARE = str.maketrans({"ä": "a", "ö": "o", "ü": "u", "ß": "ss"})


def houses(map_file):
    objects = osmium.FileProcessor(map_file, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    found = {}
    for item in objects.with_filter(osmium.filter.KeyFilter("addr:housenumber")):
        location = item.location if item.is_node() else item.nodes[0].location
        if "addr:street" in item.tags and location.valid():
            address = item.tags["addr:street"], item.tags["addr:housenumber"]
            found.setdefault(address, []).append((location.lat, location.lon))
    return found


def with_typo(word, chance):
    at, letter = chance.randrange(len(word) - 1), chance.choice(string.ascii_lowercase)
    before, one, two, after = word[:at], word[at], word[at + 1], word[at + 2 :]
    return before + chance.choice((two, two + one, letter + two, letter + one + two)) + after


def retyped(street, number, chance):
    if chance.random() < 0.7:
        street = street.lower()
    if chance.random() < 0.5:
        street = street.replace("traße", chance.choice(("tr", "tr."))).replace("latz", "l.")
    if chance.random() < 0.5:
        street = street.translate(chance.choice((SPELLED_OUT, BARE))).replace("-", " ")
    if chance.random() < 0.4:
        street = with_typo(street, chance)
    text = f"{number} {street}" if chance.random() < 0.25 else f"{street} {number}"
    return f"{text}, Aachen" if chance.random() < 0.1 else text


def is_right(place, street, number, points):
    label = place.label.lower().replace(" ", "").partition(",")[0]
    is_near = any(math.dist((place.lat, place.lon), point) < 0.003 for point in points)
    return is_near and label == f"{street}{number}".lower().replace(" ", "").partition(",")[0]


def main():
    map_file, chance = shared("osm/aachen.osm.pbf"), random.Random(0)
    with tempfile.TemporaryDirectory() as folder:
        addresses = open_addresses(map_file, book=AddressBook(Path(folder, "book.json")))
    known = houses(map_file)
    first, resolved, times = [], [], []
    for address in chance.sample(sorted(known), 500):
        text = retyped(*address, chance)
        for typed in (text[: chance.randrange(1, len(text))], text):
            began = time.perf_counter()
            places = addresses.suggest(typed)
            times.append(1000 * (time.perf_counter() - began))
        first.append(bool(places) and is_right(places[0], *address, known[address]))
        try:
            resolved.append(is_right(addresses.resolve(text), *address, known[address]))
        except InputError:
            resolved.append(None)
    print("| Work | Target | Measured |\n|---|---|---|")
    print(f"| The right one first, of 500 retyped addresses | 95% | {np.mean(first):.1%} |")
    counts = ", ".join(str(resolved.count(outcome)) for outcome in (True, None, False))
    print(f"| Resolved rightly, reported, resolved wrongly | none | {counts} |")
    median, slow = np.percentile(times, (50, 99))
    print(f"| Suggesting, part or all typed: median, 99% | 30 ms | {median:.1f}, {slow:.1f} ms |")


if __name__ == "__main__":
    main()
