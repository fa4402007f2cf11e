"""Writes the sample log of the present format version: `python -m tests.storage.make_sample`.

Once a version is released, its sample is kept for good and never made again.
"""

import json
from pathlib import Path

import msgspec

from engine.storage import schema
from engine.storage.log import ShiftLog
from engine.studies.simulate import simulate
from tests.storage.real_shifts import Recorder, busy_day
from tests.storage.specimens import specimens

SAMPLES = Path(__file__).with_name("samples")


def write_samples(name):
    """A shift that was played, half of it as a simulation writes it, and one of every event."""
    scenario, recorder = busy_day(seed=1, requests=12, vehicles=2), Recorder()
    state = simulate(scenario, sink=recorder)
    shift, half = SAMPLES / f"{name}.shift", len(recorder.events) // 2
    shift.unlink(missing_ok=True)
    with ShiftLog.create(shift, batched=True, upcoming=scenario.requests) as log:
        log.attach("note", b"attached")
        log.append(recorder.events[:half])
    with ShiftLog.resume(shift) as log:
        log.append(recorder.events[half:])
    figures = msgspec.to_builtins(state.figures)
    shift.with_suffix(".json").write_text(json.dumps(figures, indent=2) + "\n")
    lines = msgspec.json.Encoder().encode_lines(specimens("text"))
    shift.with_suffix(".jsonl").write_bytes(lines)


if __name__ == "__main__":
    SAMPLES.mkdir(exist_ok=True)
    write_samples(f"version-{schema.current_version()}")
