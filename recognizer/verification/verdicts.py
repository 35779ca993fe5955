"""Says what became of each phrase candidate, and why."""

import math
from collections import defaultdict
from collections.abc import Callable

from recognizer.interface.meaning import Semantics
from recognizer.interface.recognition import Hypothesis, Verdict
from recognizer.search.lattice import Candidate, PhraseLattice
from recognizer.sentence import Sentence
from recognizer.verification.verifier import Verifier


def verdicts(
    lattice: PhraseLattice,
    semantics: Semantics,
    verifier: Verifier,
    objection: Callable[[Candidate], str | None],
    answer: tuple[Sentence, Hypothesis],
) -> list[Verdict]:
    """The verdicts in order of time. Of overlapping candidates with the same words, only the best is given."""
    sentence, _ = answer
    shortfalls = _shortfalls(lattice)
    shown: list[Candidate] = []
    for candidate in sorted(shortfalls, key=lambda each: (each not in sentence.phrases, shortfalls[each])):
        if candidate.words and not any(other.text == candidate.text and _overlap(other, candidate) for other in shown):
            shown.append(candidate)
    found = []
    for candidate in shown:
        readings = semantics.readings(candidate.text)
        fills = max(readings, key=lambda reading: reading.log_prior).fills if readings else ()
        fills = tuple(said.fill for said in sentence.said if said.phrase is candidate) or fills
        kept, reason = _fate(candidate, bool(fills), *answer)
        reason = (objection(candidate) or reason) if readings else "it means nothing here"
        words = candidate.words
        start_s, end_s = verifier.utterance.seconds(words[0].start, words[-1].end)
        phones, measures = verifier.phone_scores(words), verifier.measures(words)
        found.append(
            Verdict(candidate.text, start_s, end_s, shortfalls[candidate], fills, phones, measures, kept, reason)
        )
    return sorted(found, key=lambda verdict: (verdict.start_s, verdict.shortfall))


def _fate(candidate: Candidate, has_fills: bool, sentence: Sentence, hypothesis: Hypothesis) -> tuple[bool, str]:
    if candidate not in sentence.phrases:
        winners = [" ".join(phrase.text) for phrase in sentence.phrases if _overlap(phrase, candidate)]
        return False, f"lost to '{' / '.join(winners)}'" if winners else "other speech or silence fits better"
    fills = [said.fill for said in sentence.said if said.phrase is candidate]
    if not fills:
        return (False, "replaced by a later value") if has_fills else (True, "a filler")
    doubts = [f"{h.fill.slot} {h.confidence:.2f}" for h in hypothesis.dropped if h.fill in fills]
    return len(doubts) < len(fills), f"confidence too low: {', '.join(doubts)}" if doubts else "in the best sentence"


def _overlap(one: Candidate, other: Candidate) -> bool:
    return one.words[0].start < other.words[-1].end and other.words[0].start < one.words[-1].end


def _shortfalls(lattice: PhraseLattice) -> dict[Candidate, float]:
    """How far the best path through each candidate falls below the best of all."""
    forward = defaultdict(lambda: -math.inf, {0: 0.0})
    backward = defaultdict(lambda: -math.inf, {lattice.final: 0.0})
    candidates = sorted(lattice.candidates, key=lambda candidate: candidate.source)
    for each in candidates:
        forward[each.target] = max(forward[each.target], forward[each.source] + each.score)
    for each in reversed(candidates):
        backward[each.source] = max(backward[each.source], each.score + backward[each.target])
    through = {each: forward[each.source] + each.score + backward[each.target] for each in candidates}
    return {each: max(backward[0] - score, 0.0) for each, score in through.items() if score > -math.inf}
