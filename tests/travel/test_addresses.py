"""Suggestions, resolving, the nearest address and the address book."""

import pytest

from engine.model import InputError, StorageError
from engine.travel.addresses import AddressBook, open_addresses
from tests.travel.towns import Town, at

HOUSES = [
    ("Jülicher Straße", "12", (10, 10)),
    ("Jülicher Straße", "12a", (30, 10)),
    ("Jülicher Straße", "120", (60, 10)),
    ("Jülicher Straße", "20-24", (90, 10)),
    ("Pontstraße", "5", (0, 400)),
    ("Poststraße", "5", (0, 800)),
    ("Poststraße", "7", (20, 800)),
    ("West 23rd Street", "23", (0, 1200)),
    ("West 23rd Street", "100", (90, 1200)),
    ("West 24th Street", "102", (0, 1600)),
    ("Sankt-Vither-Straße", "1", (0, 2000)),
    ("Kirchweg", "1", (0, 2400), "Altdorf"),
    ("Kirchweg", "1", (5000, 2400), "Neudorf"),
]


@pytest.fixture
def town(tmp_path):
    town = Town(tmp_path, A=(0, 0), B=(600, 0), C=(600, -500), M=(12, 14))
    town.way("AB", {"name": "Jülicher Straße"}).way("BC", {"name": "Mühlweg", "name:fr": "Moulin"})
    for name, (street, number, point, *city) in zip("abcdefghijklm", HOUSES, strict=True):
        town.places[name] = at(*point)
        tags = {"addr:street": street, "addr:housenumber": number, "addr:country": "DE"}
        town.tag(name, tags | {"addr:city": city[0] if city else "Altdorf"})
    return town.tag("M", town.node_tags["a"] | {"name": "Café Central", "amenity": "cafe"})


@pytest.fixture
def addresses(town):
    return open_addresses(town.write())


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("Jülicher Straße 12", "Jülicher Straße 12"),
        ("JULICHER STRASSE 12", "Jülicher Straße 12"),
        ("juelicher str. 12", "Jülicher Straße 12"),
        ("jülicherstr.12 A", "Jülicher Straße 12a"),
        ("12 Jülicher Straße", "Jülicher Straße 12"),
        ("Jülcher Straße 120", "Jülicher Straße 120"),
        ("Jülihcer Str 120", "Jülicher Straße 120"),
        ("Jülicher Straße 22", "Jülicher Straße 20-24"),
        ("Jülicher Straße 12, Altdorf", "Jülicher Straße 12"),
        ("Pontstr. 5, Altdorf, Deutschland", "Pontstraße 5"),
        ("Pontstr 5", "Pontstraße 5"),
        ("100 W 23 St", "West 23rd Street 100"),
        ("23 w 23rd st", "West 23rd Street 23"),
        ("St. Vither Str. 1", "Sankt-Vither-Straße 1"),
        ("Kirchweg 1 Neudorf", "Kirchweg 1, Neudorf"),
        ("cafe central", "Café Central, Jülicher Straße 12"),
        ("Café Central, Jülicher Straße 12", "Café Central, Jülicher Straße 12"),
        ("muehlweg", "Mühlweg"),
        ("Moulin", "Mühlweg"),
    ],
)
def test_an_address_is_found_however_it_is_spelled(addresses, text, label):
    assert addresses.suggest(text)[0].label == addresses.resolve(text).label == label


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("jül", "Jülicher Straße"),
        ("jül 12", "Jülicher Straße 12"),
        ("jüliv", "Jülicher Straße"),
        ("central", "Café Central, Jülicher Straße 12"),
        ("vither 1", "Sankt-Vither-Straße 1"),
        ("Some firm, Poststraße 7, second floor", "Poststraße 7"),
    ],
)
def test_part_of_an_address_is_suggested_but_not_guessed(addresses, text, label):
    assert addresses.suggest(text)[0].label == label
    with pytest.raises(InputError, match=f"did you mean '{label}'"):
        addresses.resolve(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Kirchweg 1", "ambiguous.*Altdorf.*Neudorf"),
        ("Portstraße 5", "ambiguous.*Pontstraße 5.*Poststraße 5"),
        ("Jülicher Straße", "needs a house number"),
        ("Jülicher Straße 13", "not on the map"),
        ("Pontstraße 7", "not on the map"),
        ("102 West 23rd Street", "not on the map"),
        ("Pontstraße 5, Neudorf", "not on the map"),
        ("Pontstraße 5, Berlin", "not on the map"),
        ("Nowhere 1", "not on the map"),
        ("", "not on the map"),
        ("?!, ,", "not on the map"),
    ],
)
def test_an_ambiguous_or_unknown_address_is_reported(addresses, text, message):
    with pytest.raises(InputError, match=message):
        addresses.resolve(text)


def test_the_name_of_a_chain_is_ambiguous_even_if_one_branch_has_no_address(town):
    town.places["N"] = at(610, -400)
    addresses = open_addresses(town.tag("N", {"name": "Café Central", "amenity": "cafe"}).write())
    with pytest.raises(InputError, match="ambiguous"):
        addresses.resolve("Café Central")
    assert addresses.resolve("Café Central, near Mühlweg").lat == town["N"].lat


def test_a_point_is_named_by_its_label_its_house_its_street_or_its_position(town):
    travel = town.open()
    assert travel.describe(at(58, 0, label="Depot")) == "Depot"
    assert travel.describe(at(58, 0)) == "Jülicher Straße 120"
    assert travel.describe(at(610, -300)) == "Mühlweg"
    assert travel.describe(at(0, -55_598)) == "-0.0000, 10.0000"


def test_a_map_without_names_has_no_addresses(tmp_path):
    addresses = open_addresses(Town(tmp_path, A=(0, 0), B=(100, 0)).way("AB").write())
    assert (addresses.suggest("main"), addresses.nearest(at(0, 0))) == ([], None)


def test_frequent_places_come_first_after_a_restart_and_only_on_their_map(town, addresses):
    rare, frequent = addresses.resolve("Jülicher Straße 12a"), addresses.resolve("Jülicher Str 120")
    for place in (frequent, frequent, rare, at(90_000, 0, label="Jülich depot")):
        addresses.book.remember(place)
    reopened = open_addresses(town.file)
    assert reopened.suggest("") == reopened.suggest("jül")[:2] == [frequent, rare]
    assert reopened.suggest("Jülicher Straße 1")[0] != frequent
    reopened.book.forget(frequent)
    assert open_addresses(town.file).suggest("") == [rare]


@pytest.mark.parametrize("text", ['{"format": 2, "entries": []}', '{"format": 1, "pla'])
def test_a_newer_or_damaged_address_book_is_never_overwritten(tmp_path, text):
    file = tmp_path / "book.json"
    file.write_text(text)
    book = AddressBook(file)
    with pytest.raises(StorageError, match="address book"):
        book.remember(at(0, 0, label="Depot"))
    assert (book.matching(""), file.read_text()) == ([], text)


def test_for_an_unknown_house_number_its_neighbours_are_offered_first(addresses):
    labels = [place.label for place in addresses.suggest("Jülicher Straße 118")]
    assert labels[:3] == ["Jülicher Straße", "Jülicher Straße 120", "Jülicher Straße 20-24"]
