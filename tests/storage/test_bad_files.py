import random
import sqlite3
import zlib
from contextlib import closing

import pytest

from engine.model import StorageError
from engine.storage import DamagedLogError, open_replay, read_attachment, read_upcoming
from engine.storage.log import ShiftLog, read_events
from engine.storage.recovery import recover
from engine.storage.summary import summarise
from tests.storage.shifts import OPENING, fingerprint, flat, request, steps, write

OPENERS = [read_events, open_replay, summarise, ShiftLog.resume]
HISTORY = flat(steps(300))
MAP = random.Random(0).randbytes(20_000)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    path = tmp_path_factory.mktemp("sound") / "sound.shift"
    with ShiftLog.create(path, batched=True, upcoming=[request(999)]) as log:
        log.attach("map", MAP)
        for step in steps(300):
            log.append(step)
    return path.read_bytes()


def altered(path, script):
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    return path


@pytest.mark.parametrize("opener", OPENERS)
def test_other_files_are_named_as_such_and_left_alone(path, opener):
    with pytest.raises(StorageError, match="does not exist"):
        opener(path)
    for content in [b"", b"id,pickup_x\n" * 99]:
        path.write_bytes(content)
        with pytest.raises(StorageError, match="is not a shift log"):
            opener(path)
        assert path.read_bytes() == content
    path.unlink()
    for other in [altered(path, "CREATE TABLE events (seq)"), path.parent]:
        with pytest.raises(StorageError, match="is not a shift log"):
            opener(other)
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("opener", OPENERS)
def test_a_log_of_a_newer_format_asks_for_an_update(path, opener):
    altered(write(path, steps(1)), "PRAGMA user_version = 99")
    with pytest.raises(StorageError, match="newer Fleetdesk"):
        opener(path)


def test_an_unknown_event_asks_for_an_update(path):
    payload = '{"type":"VehicleTookOff","at":1.0}'
    checksum = zlib.crc32(f"{payload}\n".encode())
    altered(write(path, []), f"INSERT INTO events VALUES (1, '{payload}', {checksum})")
    with pytest.raises(StorageError, match="newer Fleetdesk"):
        read_events(path)


@pytest.mark.parametrize("opener", [open_replay, summarise])
def test_a_log_left_before_its_opening_says_so(path, opener):
    with pytest.raises(StorageError, match="holds no shift"):
        opener(write(path, []))


@pytest.mark.parametrize("opener", OPENERS)
@pytest.mark.parametrize(
    "stand_in",
    [
        "CREATE VIEW events AS SELECT * FROM old",
        "CREATE TABLE events (seq, checksum, payload AS (upper(seq)))",
        "CREATE VIRTUAL TABLE events USING fts5(seq, payload, checksum)",
    ],
)
def test_code_in_place_of_a_table_is_not_run(path, opener, stand_in):
    altered(write(path, steps(1)), f"ALTER TABLE events RENAME TO old; {stand_in}")
    with pytest.raises(DamagedLogError):
        opener(path)


def test_a_log_with_a_trigger_is_read_but_not_written(path):
    trigger = "CREATE TRIGGER wipe AFTER INSERT ON about BEGIN DELETE FROM events; END"
    altered(write(path, [OPENING]), trigger)
    with pytest.raises(StorageError, match="triggers"):
        ShiftLog.resume(path)
    assert read_events(path) == OPENING


@pytest.mark.parametrize(
    "edit",
    [
        "UPDATE events SET payload = replace(payload, '11.0', '12.0')",
        "UPDATE events SET payload = NULL WHERE seq = 3",
        "DELETE FROM plans",
        "DELETE FROM events WHERE seq = 5",
    ],
)
def test_a_changed_or_missing_event_is_noticed(path, edit):
    with pytest.raises(DamagedLogError):
        read_events(altered(write(path, steps(2)), edit))


@pytest.mark.parametrize("share", [0.25, 0.5, 0.77, 0.999])
def test_a_truncated_log_is_left_alone_and_recovered_up_to_the_cut(path, tmp_path, sound, share):
    path.write_bytes(sound[: int(len(sound) * share)])
    before, copy = fingerprint(path), tmp_path / "copy.shift"
    for opener in (open_replay, ShiftLog.resume):
        with pytest.raises(DamagedLogError):
            opener(path)
    recovery = recover(path, copy)
    assert fingerprint(path) == before
    left, a_page_or_two = path.read_bytes().count(b'","at":'), 80
    assert recovery.events > max(0, left - a_page_or_two)
    assert read_events(copy) == HISTORY[: recovery.events]
    assert read_attachment(copy, "map") == MAP
    state = open_replay(copy).final
    assert not state.pending  # No request is cut off from its decision.
    assert read_upcoming(copy, state) == (request(999),)
    ShiftLog.resume(copy).close()


def test_a_log_without_its_header_is_recovered_in_full(path, tmp_path, sound):
    path.write_bytes(bytes(4096) + sound[4096:])
    with pytest.raises(DamagedLogError):
        open_replay(path)
    recover(path, tmp_path / "copy.shift")
    assert read_events(tmp_path / "copy.shift") == HISTORY


def test_events_beyond_a_hole_are_kept_as_strays(path, tmp_path, sound):
    hole = len(sound) // 4096 // 2 * 4096
    path.write_bytes(sound[:hole] + bytes(4096) + sound[hole + 4096 :])
    recovery = recover(path, tmp_path / "copy.shift")
    assert 0.9 * len(HISTORY) < recovery.events + recovery.strays < len(HISTORY)
    with closing(sqlite3.connect(tmp_path / "copy.shift")) as connection:
        strays = connection.execute("SELECT count(*), max(seq) FROM strays").fetchone()
    assert strays == (recovery.strays, len(HISTORY))


@pytest.mark.parametrize("seed", range(30))
def test_random_damage_never_gives_a_wrong_history(path, tmp_path, sound, seed):
    chance, damaged = random.Random(seed), bytearray(sound)
    for _ in range(chance.choice([1, 3, 30])):
        damaged[chance.randrange(chance.choice([4096, len(sound)]))] = chance.randrange(256)
    path.write_bytes(damaged)
    try:
        assert read_events(path) == HISTORY
    except StorageError:
        recovery = recover(path, tmp_path / "copy.shift")
        assert read_events(tmp_path / "copy.shift") == HISTORY[: recovery.events]
    assert path.read_bytes() == damaged


def test_recovery_says_when_there_is_nothing_to_recover(path, tmp_path):
    path.write_bytes(random.Random(0).randbytes(100_000))
    with pytest.raises(StorageError, match="No shift can be recovered"):
        recover(path, tmp_path / "copy.shift")
    assert list(tmp_path.iterdir()) == [path]
