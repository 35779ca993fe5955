"""What the verifier has learned from real speech. None of it depends on a task's vocabulary."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

SHIPPED = Path(__file__).with_name("statistics.json")  # written by benchmarks/fit_verifier.py


class PhoneStatistics(NamedTuple):
    """Mean and standard deviation, where the phone was really said."""

    llr: float = 2.0
    llr_deviation: float = 2.0
    fit: float = 0.0
    fit_deviation: float = 2.0
    log_frames: float = 2.1
    log_frames_deviation: float = 0.5


class Statistics(NamedTuple):
    phones: Mapping[str, PhoneStatistics]
    confidence: Mapping[str, float]  # the weight of each piece of evidence in a value's log-odds


def shipped_statistics() -> Statistics:
    stored = json.loads(SHIPPED.read_text(encoding="utf-8"))
    return Statistics({phone: PhoneStatistics(*row) for phone, row in stored["phones"].items()}, stored["confidence"])
