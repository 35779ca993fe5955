from types import SimpleNamespace

import numpy as np
import pytest

from dialogue.serve import channel
from recognizer.audio.samples import RATE


@pytest.mark.parametrize(
    ("sent_s", "of_s", "pause_s", "is_silence"),
    [(0.4, 0.4, 0.8, False), (5, 5, 0.8, False), (0.4, 0.4, 2, True), (0.4, 5, 0.8, True)],
)
def test_a_line_that_has_always_sent_is_late_and_not_silent(monkeypatch, sent_s, of_s, pause_s, is_silence):
    clock = SimpleNamespace(monotonic=lambda: 0.0)
    monkeypatch.setattr(channel, "time", clock)
    line = channel.Channel(pytest.fail, is_telephone=True)
    clock.monotonic = lambda: of_s
    line.hear(np.zeros(round(sent_s * RATE), np.float32), RATE)
    line.discard()
    clock.monotonic = lambda: of_s + pause_s
    assert len(line.read()) == (round(pause_s * RATE) if is_silence else 0)
