import time

from engine.shift.allowance import Allowance


def test_the_reserve_may_be_spent_at_once_and_then_only_the_share(monkeypatch):
    clock = [1000.0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    allowance = Allowance(0.1, reserve=1.0)
    allowance.charge(0.9)
    assert allowance.is_left
    allowance.charge(0.6)
    clock[0] += 4.9
    assert not allowance.is_left
    clock[0] += 0.2
    assert allowance.is_left

    clock[0] += 3600  # No more than the reserve is saved up.
    allowance.charge(1.1)
    assert not allowance.is_left
