import math
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import numpy as np
import pytest

from engine.model import StorageError
from engine.shift import events
from engine.storage import LogInUseError, open_replay, read_attachment, read_upcoming, schema
from engine.storage.log import ShiftLog, read_events
from engine.storage.summary import Condition, summarise
from tests.storage.shifts import OPENING, fingerprint, flat, rejected, request, steps, write


@pytest.mark.parametrize("batched", [False, True])
def test_a_closed_log_is_one_file_that_reads_back_as_written(tmp_path, batched):
    path = tmp_path / "new folder" / "Åbo 100% #1.shift"
    with ShiftLog.create(path, batched=batched) as log:
        for step in steps(6):
            log.append(step)
    assert read_events(path) == flat(steps(6))
    assert list(path.parent.iterdir()) == [path]


def test_a_closed_log_asks_no_other_program_for_a_journal(path):
    with closing(sqlite3.connect(write(path, steps(1)))) as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == ("delete",)


def test_a_long_batched_log_is_complete(path):
    assert read_events(write(path, steps(3000))) == flat(steps(3000))


def test_an_existing_file_is_never_overwritten(path):
    before = fingerprint(write(path, steps(1)))
    with pytest.raises(StorageError, match="exists already"):
        ShiftLog.create(path)
    assert fingerprint(path) == before
    assert list(path.parent.iterdir()) == [path]


def test_the_journal_of_a_deleted_namesake_does_not_leak_into_a_new_log(path, tmp_path):
    with ShiftLog.create(tmp_path / "old.shift") as log:
        log.append(flat(steps(3)))
        shutil.copy(tmp_path / "old.shift-wal", f"{path}-wal")
    assert read_events(write(path, [OPENING])) == OPENING


def test_a_step_that_could_not_be_read_back_is_refused_whole(path):
    with ShiftLog.create(path) as log:
        log.append(OPENING)
        with pytest.raises(StorageError, match="cannot be stored"):
            log.append([events.ShiftClosed(1.0), events.RequestReceived(1.0, request(1), math.inf)])
        log.append([events.ShiftClosed(np.float64(2.0))])
    assert read_events(path) == [*OPENING, events.ShiftClosed(2.0)]


def test_a_closed_log_takes_no_more(path):
    with ShiftLog.create(path) as log:
        pass
    with pytest.raises(StorageError, match="has been closed"):
        log.append(OPENING)


def test_a_second_writer_is_refused_but_may_read(path):
    with ShiftLog.create(path) as log:
        log.append(OPENING)
        with pytest.raises(LogInUseError):
            ShiftLog.resume(path)
        assert read_events(path) == OPENING
        assert summarise(path).condition is Condition.IN_USE


def test_someone_querying_the_log_holds_up_neither_a_decision_nor_the_close(path):
    all_steps = list(steps(1))
    with ShiftLog.create(path) as log, closing(sqlite3.connect(path)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM events").fetchall()
        for step in all_steps:
            log.append(step)
        reader.rollback()
        log.close()
        assert read_events(shutil.copy(path, path.with_stem("mailed"))) == flat(all_steps)


def test_a_resumed_log_carries_on_where_it_was_left(path):
    all_steps = list(steps(6))
    created = summarise(write(path, all_steps[:9])).created
    with ShiftLog.resume(path) as log:
        log.append(flat(all_steps[9:]))
    assert read_events(path) == flat(all_steps)
    assert summarise(path).created == created


def test_a_summary_tells_finished_from_unfinished(path):
    summary = summarise(write(path, steps(2)))
    assert (summary.name, summary.start, summary.end, summary.events) == ("Monday", 0, 24, 19)
    assert summary.condition is Condition.UNFINISHED
    with ShiftLog.resume(path) as log:
        log.append([events.ShiftClosed(25.0), events.ModeChanged(26.0, events.Mode.AUTO)])
    assert summarise(path).condition is Condition.FINISHED
    with ShiftLog.resume(path) as log:
        log.append(flat(rejected(request(3))))
    assert summarise(path).condition is Condition.UNFINISHED


def test_a_summary_knows_the_time_of_a_packed_plan(path):
    assert summarise(write(path, list(steps(1))[:2])).end == 10


def test_a_resumed_shift_still_waits_for_the_requests_not_yet_received(path):
    write(path, steps(2), upcoming=[request(4), request(1), request(2), request(3)])
    with ShiftLog.resume(path) as log:
        log.keep_upcoming([request(4, notes="changed")])
    assert read_upcoming(path, open_replay(path).final) == (request(3), request(4, notes="changed"))


def test_a_branch_meets_the_later_requests_that_came_by_phone_too(path):
    write(path, steps(3), upcoming=[request(1), request(9)])
    assert read_upcoming(path, open_replay(path).at(15).state) == tuple(map(request, (2, 3, 9)))


def test_upcoming_requests_add_little_to_a_finished_log(tmp_path):
    plain = write(tmp_path / "a.shift", steps(1000))
    both = write(tmp_path / "b.shift", steps(1000), upcoming=[request(n) for n in range(1, 1001)])
    assert both.stat().st_size < 1.1 * plain.stat().st_size


def test_any_thread_may_attach_and_the_last_of_a_name_counts(path):
    with ShiftLog.create(path) as log, ThreadPoolExecutor(1) as pool:
        log.attach("map", b"draft")
        pool.submit(log.attach, "map", b"\0final").result()
    assert read_attachment(path, "map") == b"\0final"
    assert read_attachment(path, "other") is None


def test_a_migration_backs_the_log_up_first(path, monkeypatch):
    write(path, steps(2))
    monkeypatch.setattr(schema, "MIGRATIONS", [lambda db: db["about"].add_column("new", str)])
    ShiftLog.resume(path).close()
    backup = path.with_name("monday.version-1.shift")
    for file, version in [(path, 2), (backup, 1)]:
        assert read_events(file) == flat(steps(2))
        with closing(sqlite3.connect(file)) as connection:
            assert schema.version_of(connection) == version


def test_reading_imports_nothing_slow(path):
    program = (
        "import sys, engine.storage.log, engine.storage.summary;"
        "engine.storage.open_replay(sys.argv[1]);"
        "print(sorted({'sqlite_utils', 'pandas', 'numba'} & set(sys.modules)))"
    )
    command = [sys.executable, "-c", program, write(path, steps(1))]
    assert subprocess.check_output(command, text=True).strip() == "[]"
