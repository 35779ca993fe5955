"""What the verifier has learned from real speech. None of it depends on a task's vocabulary."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from recognizer.verification.phones import PhoneTest

PRIOR_PHONES = 20  # examples that the statistics before a refit count for


class PhoneStatistics(NamedTuple):
    """Means and standard deviations of a phone's test, where the phone was really said. The defaults are typical."""

    llr: float = 3.0
    llr_deviation: float = 2.0
    fit: float = 1.0
    fit_deviation: float = 1.5
    log_frames: float = 2.1
    log_frames_deviation: float = 0.5


class Statistics(NamedTuple):
    phones: Mapping[str, PhoneStatistics]
    confidence: Mapping[str, float]  # the weight of each piece of evidence in a value's log-odds
    with_transcript: Mapping[str, float]  # the same, where there is a free transcript as well
    words: Mapping[str, float]  # the same for a word that only the transcript has
    names: Mapping[str, float]  # the same for a name that was spotted by its letters


def shipped_file(model: str) -> Path:
    """Written by training/verifier.py."""
    return Path(__file__).with_name("data") / f"{model}.json"


def shipped_statistics(model: str) -> Statistics:
    return parse_statistics(json.loads(shipped_file(model).read_text(encoding="utf-8")))


def parse_statistics(stored: Mapping[str, Any]) -> Statistics:
    """Raises ValueError, TypeError or KeyError if they are damaged."""
    phones = {phone: PhoneStatistics(**row) for phone, row in stored["phones"].items()}
    if not all(all(map(math.isfinite, row)) and min(row[1::2]) > 0 for row in phones.values()):
        raise ValueError("impossible statistics")
    return Statistics(phones, *(stored.get(part, {}) for part in Statistics._fields[1:]))


def refit_phones(
    before: Mapping[str, PhoneStatistics], phones: Sequence[str], tests: Iterable[PhoneTest]
) -> dict[str, PhoneStatistics]:
    """Fits the phones' statistics to tests of correct alignments. A rare phone stays near its earlier ones."""
    seen = defaultdict(list)
    for test in tests:
        seen[phones[test.phone]].append((test.llr, test.fit, math.log(test.end - test.start)))
    refitted = dict(before)
    for phone, rows in seen.items():
        old_mean, old_deviation = np.reshape(before.get(phone, PhoneStatistics()), (-1, 2)).T
        values, n = np.array(rows), len(rows) + PRIOR_PHONES
        mean = (values.sum(axis=0) + PRIOR_PHONES * old_mean) / n
        spread = ((values - mean) ** 2).sum(axis=0) + PRIOR_PHONES * (old_deviation**2 + (old_mean - mean) ** 2)
        refitted[phone] = PhoneStatistics(*np.column_stack([mean, np.sqrt(spread / n)]).round(3).ravel().tolist())
    return refitted


def expecting_more(
    phones: Mapping[str, PhoneStatistics], before: Sequence[PhoneTest], after: Sequence[PhoneTest], share: float
) -> dict[str, PhoneStatistics]:
    """All phones' means, raised by a share of what the tests have gained on average."""
    if not (before and after):
        return dict(phones)
    old, new = (np.mean([(test.llr, test.fit) for test in tests], axis=0) for tests in (before, after))
    llr, fit = (share * (new - old)).tolist()
    return {phone: usual._replace(llr=usual.llr + llr, fit=usual.fit + fit) for phone, usual in phones.items()}
