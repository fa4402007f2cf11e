"""Commands that share one write to disk."""

from concurrent.futures import Future

import pytest

from engine.model import RoutingError, StorageError
from engine.shift import commands
from engine.shift.commands.orders import Order
from engine.shift.desk.group import Group
from tests.shift.bench import Desk, line, trip, van


def grouped(*sent):
    desk = Desk(line([van("v", 0, capacity=2)], [trip("old", 1, 2)]))
    group, saved, replies = Group(desk.dispatcher), desk.state.copy(), [Future() for _ in sent]
    for command, reply in zip(sent, replies, strict=True):
        group.carry_out(command, reply, saved)
    assert not any(reply.done() for reply in replies)
    return desk, group, replies


def test_one_that_fails_half_way_leaves_its_neighbours_done():
    too_big = commands.Book((trip("b", 1, 2), trip("c", 1, 2, load=9)))
    desk, group, replies = grouped(Order(trip("a", 3, 4)), too_big, Order(trip("d", 5, 6)))
    group.confirm()
    assert [type(reply.exception()) for reply in replies] == [type(None), RoutingError, type(None)]
    assert desk.route("v") == "+old -old +a -a +d -d"
    assert desk.state.requests == desk.replayed().requests


def test_all_are_taken_back_if_the_log_refuses_them():
    desk, group, replies = grouped(Order(trip("a", 3, 4)), Order(trip("a", 3, 4)))
    group.take_back(StorageError("Full"))
    assert (list(desk.state.requests), desk.route("v")) == (["old"], "+old -old")
    for reply in replies:
        with pytest.raises(StorageError):
            reply.result()
