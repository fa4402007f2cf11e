"""Demo scenarios, the demo map and icons."""

from pathlib import Path

FOLDER = Path(__file__).parent
SCENARIOS = FOLDER / "scenarios"
DEMO = SCENARIOS / "helsinki"
