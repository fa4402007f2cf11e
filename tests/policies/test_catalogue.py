import re
import sys
from pathlib import Path
from types import ModuleType

import pytest

from engine.model import InputError
from engine.policies.catalogue import DESCRIPTIONS, policy_class
from tests.policies.shifts import bundled, on_a_line, served_by, trip, van

MANUAL = (Path(__file__).parents[2] / "docs" / "policies.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("choose", [policy_class, lambda name: bundled("pooling", name)])
def test_an_unknown_policy_is_answered_with_all_the_valid_ones(choose):
    with pytest.raises(InputError, match="fastest") as error:
        choose("fastest")
    assert all(name in str(error.value) for name in DESCRIPTIONS)


@pytest.mark.parametrize(
    ("setting", "valid"),
    [("routes=bus", ["taxi", "insertion", "all"]), ("colour=1", ["weight", "standby", "reserve"])],
)
def test_an_unknown_setting_is_answered_with_the_valid_ones(setting, valid):
    with pytest.raises(InputError) as error:
        bundled("pooling", "blend", f"dispatch.{setting}")
    assert all(name in str(error.value) for name in valid)


def test_the_manual_describes_every_policy():
    assert [name for name in DESCRIPTIONS if f"| `{name}` |" not in MANUAL] == []


def test_the_example_in_the_manual_is_a_working_policy(monkeypatch):
    module = ModuleType("engine.policies.fair_shares")
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setitem(DESCRIPTIONS, "fair-shares", "Spreads the work")
    fleet, requests = [van("A", 0), van("B", 3)], [trip("1", 1, 1), trip("2", 1, 1)]
    assert served_by(on_a_line(fleet, requests, policy="insert")) == {"1": "A", "2": "A"}
    assert served_by(on_a_line(fleet, requests, policy="fair-shares")) == {"1": "A", "2": "B"}
