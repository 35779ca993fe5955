"""The policy: whether a mention is taken, confirmed or set aside, given the reasons that the rules have found.

A mention with no reason against it is taken. Any reason has it confirmed, whatever the thresholds are. Only a reason
that is certain can set it aside. Kawahara (1998, VII) leaves this use of confidence as future work.
"""

import json
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

from dialogue.understanding.acts import Act, Command, Inform, InformPartly, Reason
from recognizer.interface.settings import Settings

CLOSE_RIVAL = 0.5  # a rival is offered as a choice when its probability is at least this share of the best value's
MEANT_FILE = Path(__file__).with_name("meant.json")  # written by training/reasons.py

_ALWAYS: set[Reason] = {
    *("refused", "corrected", "answered", "in-passing", "turned-down", "not-heard-well", "unrelated", "outweighed")
}
_UNLESS_ASKED_FOR: set[Reason] = {"question", "condition", "aside"}


def reasons_to_set_aside(reasons: Mapping[Reason, bool], asked_for: bool) -> tuple[Reason, ...]:
    deciding = _ALWAYS if asked_for else _ALWAYS | _UNLESS_ASKED_FOR
    return tuple(reason for reason, certain in reasons.items() if certain and reason in deciding)


def meant(reasons: Iterable[Reason]) -> float:
    """The probability that a value was meant, in spite of the strongest of these reasons."""
    return min((_meant()[reason] for reason in reasons if reason in _meant()), default=1.0)


def decided(act: Act, settings: Settings, refused: Mapping[str, Collection[str]]) -> Act | None:
    """The act with all its reasons to confirm, or None if nothing is left of it.

    Until now, its confidence was only that of its words. A value that the caller has `refused` gives way to its rival.
    """
    if isinstance(act, Inform):
        ranked = [(act.value, act.confidence), *act.rivals]
        if not (left := [each for each in ranked if each[0] not in list(refused.get(act.slot, ()))]):
            return None
        value, probability = left[0]
        rivals = tuple((str(other), p) for other, p in left[1:] if p >= CLOSE_RIVAL * probability)
        faint = () if "near-miss" in act.doubts else _if_faint(probability if value == act.value else 0.0, settings)
        doubts = act.doubts + faint
        share = meant(act.doubts) / (1 + len(rivals) if "rival" in doubts else 1)
        rivals = tuple((other, p * share) for other, p in rivals)
        return replace(act, value=value, confidence=probability * share, doubts=doubts, rivals=rivals)
    if isinstance(act, InformPartly):
        return replace(act, doubts=act.doubts + _if_faint(act.unfinished.confidence, settings))
    if isinstance(act, Command):
        return replace(act, doubts=act.doubts + _if_faint(act.confidence, settings))
    return act


def is_clear(act: Inform | Command) -> bool:
    """Whether nothing but its sound is in doubt, so that hearing it once more can settle it."""
    return set(act.doubts) <= {"not-heard-well"}


def heard_twice(first: float, second: float) -> float:
    """The confidence in what was heard two times: it is wrong only if both hearings were."""
    return 1 - (1 - first) * (1 - second)


def _if_faint(probability: float, settings: Settings) -> tuple[Reason, ...]:
    return ("not-heard-well",) if probability < settings.confirm_below else ()


@cache
def _meant() -> dict[str, float]:
    return dict(json.loads(MEANT_FILE.read_text(encoding="utf-8")))
