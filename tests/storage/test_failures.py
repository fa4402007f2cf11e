import os
import random
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path, PureWindowsPath

import pytest

from engine.model import StorageError
from engine.storage import (
    DamagedLogError,
    LogInUseError,
    open_replay,
    read_attachment,
    read_upcoming,
)
from engine.storage.lock import beside, sqlite_address
from engine.storage.log import ShiftLog, read_events
from engine.storage.recovery import recover
from engine.storage.summary import Condition, summarise
from tests.storage.full_disk import room_for
from tests.storage.shifts import OPENING, flat, request, steps, write
from tests.storage.writer import confirmed_before_a_kill, history, writing

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files and limits")


@contextmanager
def without_root():
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


def test_kills_lose_nothing_confirmed_and_leave_no_half_step(path):
    chance = random.Random(1)
    for _ in range(3):
        confirmed = confirmed_before_a_kill(path, chance.uniform(0.05, 0.3))
        stored = read_events(path) if path.exists() else []
        assert len(stored) >= confirmed
        assert stored == history(len(stored))


def test_the_lock_dies_with_its_process_and_the_crash_shows(path, tmp_path):
    with writing(path) as process:
        process.stdout.readline()
        with pytest.raises(LogInUseError):
            ShiftLog.resume(path)
        assert open_replay(path).final.scenario.name == "Monday"
    assert summarise(path).condition is Condition.CRASHED
    stored = read_events(path)
    ShiftLog.resume(path).close()
    assert summarise(path).condition is Condition.UNFINISHED
    assert read_events(path) == stored
    assert list(tmp_path.iterdir()) == [path]


def test_recovery_finds_what_a_crash_left_in_the_journal(path, tmp_path):
    with writing(path) as process:
        confirmed = [int(process.stdout.readline()) for _ in range(50)][-1]
    path.write_bytes(b"")
    with pytest.raises(DamagedLogError):
        open_replay(path)
    recover(path, tmp_path / "copy.shift")
    assert read_events(tmp_path / "copy.shift")[:confirmed] == history(confirmed)


@posix_only
def test_a_full_disk_stores_no_half_step_and_the_shift_goes_on_elsewhere(path, tmp_path):
    confirmed, coming = [], steps(200)
    with ShiftLog.create(path) as log:
        with room_for(300_000), pytest.raises(StorageError, match="disk is full"):
            for step in coming:
                log.append(step)
                confirmed += step
        assert confirmed and read_events(path) == confirmed
        log.carry_on_in(tmp_path / "spare.shift")
        log.append(step)
        log.append(flat(coming))
    assert read_events(tmp_path / "spare.shift") == flat(steps(200))
    assert read_events(path) == confirmed


@posix_only
def test_a_log_takes_events_again_once_there_is_room(path):
    with ShiftLog.create(path) as log:
        with room_for(100_000), pytest.raises(StorageError):
            log.append(flat(steps(500)))
        log.append(flat(steps(2)))
    assert read_events(path) == flat(steps(2))


@posix_only
def test_a_log_that_cannot_be_made_leaves_nothing_behind(path, tmp_path):
    with room_for(5000), pytest.raises(StorageError, match="cannot be written"):
        ShiftLog.create(path)
    assert list(tmp_path.iterdir()) == []


@posix_only
@pytest.mark.parametrize("lost", ["folder", "monday.shift", "monday.shift-wal"])
def test_nothing_is_confirmed_to_a_vanished_file_and_its_history_survives(tmp_path, lost):
    drive, spare = tmp_path / "drive", tmp_path / "spare.shift"
    first, second = list(steps(1))[:2]
    with ShiftLog.create(drive / "monday.shift", upcoming=[request(7)]) as log:
        log.attach("map", b"streets")
        log.append(first)
        shutil.rmtree(drive) if lost == "folder" else (drive / lost).unlink()
        with pytest.raises(StorageError, match="moved or deleted"):
            log.append(second)
        log.carry_on_in(spare)
        log.append(second)
    assert read_events(spare) == first + second
    assert read_attachment(spare, "map") == b"streets"
    assert read_upcoming(spare, open_replay(spare).final) == (request(7),)


@posix_only
def test_a_log_closed_after_its_file_vanished_can_still_carry_on(path, tmp_path):
    with ShiftLog.create(path) as log:
        log.append(OPENING)
        path.unlink()
    with log:
        log.carry_on_in(tmp_path / "spare.shift")
    assert read_events(tmp_path / "spare.shift") == OPENING


@posix_only
@pytest.mark.parametrize("closed", [True, False])
def test_a_log_opens_in_a_read_only_folder(closed):
    with tempfile.TemporaryDirectory() as folder:
        path = write(Path(folder, "monday.shift"), steps(2))
        if not closed:  # As it is when copied from under a program that has it open.
            with closing(sqlite3.connect(path)) as connection:
                connection.execute("PRAGMA journal_mode = WAL")
        path.chmod(0o444)
        path.parent.chmod(0o555)
        with without_root():
            assert open_replay(path).end == summarise(path).end == 24
            with pytest.raises(StorageError, match="cannot be written"):
                ShiftLog.resume(path)
        path.parent.chmod(0o700)


@posix_only
@pytest.mark.parametrize("companions", [["wal"], ["wal", "shm"]])
def test_a_read_only_backup_of_an_open_log_has_the_events_of_its_journal(path, companions):
    with tempfile.TemporaryDirectory() as folder, ShiftLog.create(path) as log:
        log.append(OPENING)
        copy = shutil.copyfile(path, Path(folder, "monday.shift"))
        for ending in companions:
            shutil.copyfile(beside(path, ending), beside(copy, ending)).chmod(0o444)
        copy.chmod(0o444)
        copy.parent.chmod(0o555)
        with without_root():
            assert read_events(copy) == OPENING
        copy.parent.chmod(0o700)


def test_sqlite_is_given_no_host_for_a_file_on_a_windows_share():
    shared = PureWindowsPath(r"\\office\shifts\a #1.shift")
    assert sqlite_address(shared, "mode=ro") == "file:////office/shifts/a%20%231.shift?mode=ro"
    assert sqlite_address(PureWindowsPath("C:/a.shift"), "mode=ro") == "file:///C:/a.shift?mode=ro"


def test_a_failed_move_leaves_the_log_where_it_was(path, tmp_path):
    (tmp_path / "taken.shift").write_text("something")
    with ShiftLog.create(path) as log:
        with pytest.raises(StorageError, match="exists already"):
            log.carry_on_in(tmp_path / "taken.shift")
        log.append(OPENING)
    assert read_events(path) == OPENING
