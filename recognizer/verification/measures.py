"""The four confidence measures of a phrase (Kawahara 1998, IV-B), from the tests of its phones."""

import math
from collections.abc import Sequence

from recognizer.verification.phones import PhoneTest

SIGMOID_SLOPE = 1.0  # the paper's alpha
# Below these a phrase is dropped from the lattice. They are low, since a false rejection here is final.
DEFAULT_THRESHOLDS = {"cm1": -2.0, "cm2": -2.0, "cm3": -2.3, "cm4": 0.25}


def measures(tests: Sequence[PhoneTest], normalized: Sequence[float]) -> dict[str, float]:
    """`normalized` is each ratio in standard deviations from its phone's mean (equation 6)."""
    n = len(tests)
    return {
        "cm1": sum(test.llr * (test.end - test.start) for test in tests) / sum(test.end - test.start for test in tests),
        "cm2": sum(test.llr for test in tests) / n,
        "cm3": sum(min(z, 0.0) for z in normalized) / n,
        "cm4": sum(0.5 + 0.5 * math.tanh(SIGMOID_SLOPE * test.llr / 2) for test in tests) / n,
    }
