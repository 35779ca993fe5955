import threading
import time
from types import SimpleNamespace

import pytest

from dialogue.serve import turn_queue
from dialogue.serve.switchboard import Switchboard
from dialogue.serve.turn_queue import JUDGED_S, JUDGED_TURNS, LATE_S, TurnQueue


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(turn_queue, "time", SimpleNamespace(monotonic=lambda: clock.now))
    return clock


def take(queue, *overdue_s):
    for late_s in overdue_s:
        with queue.serving(-late_s, 0.1):
            pass


def test_the_turn_that_is_due_first_is_served_first_and_then_the_cheaper(clock):
    queue, served = TurnQueue(), []

    def turn(name, due_in_s, cost_s):
        with queue.serving(due_in_s, cost_s):
            served.append(name)

    turns = [("last yes", 0.74, 0.03), ("order", 0.24, 0.15), ("city", 0.24, 0.03), ("overdue order", -1, 0.15)]
    threads = [threading.Thread(target=turn, args=each, daemon=True) for each in turns]
    with queue.serving(0, 0):
        for thread in threads:
            thread.start()
        while len(queue._waiting) < len(turns):
            time.sleep(0.01)
        assert not served
    for thread in threads:
        thread.join(60)
    assert served == ["overdue order", "city", "order", "last yes"]


def test_a_turn_that_fails_makes_way_for_the_next(clock):
    queue = TurnQueue()
    with pytest.raises(ValueError), queue.serving(0, 0):
        raise ValueError
    next_turn = threading.Thread(target=take, args=(queue, 0), daemon=True)
    next_turn.start()
    next_turn.join(60)
    assert not next_turn.is_alive()


@pytest.mark.parametrize(
    ("overdue_s", "is_behind"),
    [
        ([2 * LATE_S] * JUDGED_TURNS, True),
        ([2 * LATE_S] * 2, False),
        ([0] * JUDGED_TURNS + [10 * LATE_S] * 2, False),
        ([2 * LATE_S] * JUDGED_TURNS + [0] * JUDGED_TURNS, False),
    ],
)
def test_a_worker_is_behind_when_most_of_its_latest_turns_were_late(clock, overdue_s, is_behind):
    take(queue := TurnQueue(), *overdue_s)
    assert queue.is_behind == is_behind


def test_a_worker_that_is_behind_turns_calls_away_until_that_is_long_ago(clock, tmp_path):
    settings = SimpleNamespace(db=tmp_path / "forms.db", notes=tmp_path, most_calls=50)
    board = Switchboard(settings, None, [0, 0], 0)
    take(board._queue, *[2 * LATE_S] * JUDGED_TURNS)
    with board.seat() as refusal:
        assert refusal == "full" and board.is_busier and not board.active
    clock.now += JUDGED_S
    with board.seat() as refusal:
        assert refusal is None and board.active == 1
