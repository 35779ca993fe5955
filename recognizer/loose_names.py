"""A second look for listed names in speech that is in doubt: the caller may say a name otherwise than we guessed.

The spotter ranks the names by their letters' sounds. The verifier gives each of the best a probability, by a model of
its own, and a name that is likely enough takes the place of the words that were heard there.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from recognizer.interface.language import Name
from recognizer.interface.meaning import Fill, Semantics
from recognizer.interface.recognition import Heard, Hypothesis, SpokenWord
from recognizer.interface.settings import LIKELY, Settings
from recognizer.lexicon.common import is_common
from recognizer.search.spotting import Spotted, Spotter
from recognizer.transcript import OVERLAP, Transcript
from recognizer.verification.verifier import SURE_LOG_ODDS, Verifier

EDGE_FRAMES = 3  # by which a name's ends may lie beside those of the words that were heard
RANKED, VERIFIED = 12, 3  # names
LEAST_SCORE = 2.0  # nats of prior against other speech; a name that fits worse is not verified
# The probabilities from which a name counts, beside `reject_below` for one that was asked for:
LEAST_UNASKED = 0.25
LEAST_FOR_TALK = 0.6  # in place of everyday words, asked for or not
LEAST_AFTER_A_MISS, LEAST_FOR_TALK_AFTER_A_MISS = 0.01, 0.2


class Names(NamedTuple):
    listed: Sequence[Name]
    spotter: Spotter


def spotted_names(
    names: Names,
    words: Sequence[SpokenWord],
    hypothesis: Hypothesis,
    transcript: Transcript,
    verifier: Verifier,
    settings: Settings,
) -> list[Heard]:
    """The best for the speech that no sure value explains, likeliest first."""
    utterance, semantics = verifier.utterance, verifier.semantics
    heard = [each for each in (*hypothesis.heard, *hypothesis.dropped) if not _is_ruled_out(each.fill, semantics)]
    sure = [each for each in heard if each.confidence >= settings.confirm_below]
    free = [word for word in words if not any(_overlap(word, each) for each in sure)]
    doubtful = [word for word in free if word.probability < settings.confirm_below or not is_common(word.text)]
    open_slots = {name.slot for name in names.listed if name.is_asked_for} - {each.fill.slot for each in sure}
    if not (doubtful or open_slots):
        return []
    is_free, is_edge = np.ones(len(utterance.scores), bool), np.zeros(len(utterance.scores) + 1, bool)
    for each in sure:
        start, end = utterance.frames_of(each.start_s, each.end_s)
        is_free[start + EDGE_FRAMES : end - EDGE_FRAMES] = False
    edges = np.flatnonzero(np.diff(utterance.speech, prepend=False, append=False)).tolist()
    edges += [edge for each in transcript.placed for edge in (each.word.start, each.word.end)]
    for edge in (*edges, *(edge for word in free for edge in utterance.frames_of(word.start_s, word.end_s))):
        is_edge[max(edge - EDGE_FRAMES, 0) : edge + EDGE_FRAMES + 1] = True
    ranked = names.spotter.spot(utterance.scores, is_edge, is_free, RANKED)
    ranked = [each for each in ranked if not _is_ruled_out(names.listed[each.number], semantics)]
    found: list[Heard] = []
    for spotted in (each for each in ranked if each.score >= LEAST_SCORE and not _is_talk(each, transcript)):
        name, (start_s, end_s) = names.listed[spotted.number], utterance.seconds(*_frames(spotted))
        each = Heard(Fill(name.slot, name.value, 0, len(name.words)), name.words, 0.0, start_s, end_s)
        if name.slot in open_slots or any(_overlap(word, each) for word in doubtful):
            evidence = _rivalry(spotted, ranked, names.listed) | _against(each, words, heard)
            evidence |= {"asked": float(name.slot in open_slots), "names": math.log(len(names.listed))}
            probability, weighed = verifier.spotted_name(spotted.words, evidence, transcript)
            found.append(replace(each, confidence=probability, evidence=weighed))
            if len(found) == VERIFIED:
                break
    return sorted(found, key=lambda each: -each.confidence)


def with_names(
    words: Sequence[SpokenWord], spotted: Sequence[Heard], heard: Sequence[Heard], has_missed: bool, settings: Settings
) -> list[SpokenWord]:
    """A name gives way to a likelier value for the same speech. One that is not sure gives way to any for its slot."""
    kept, taken = list(words), list[Heard]()
    for name in spotted:
        is_second = any(
            other.fill.slot == name.fill.slot and not _overlap(name, other) and other.confidence >= LIKELY
            for other in heard
        ) or any(other.fill.slot == name.fill.slot for other in taken)
        least = _least_probability(name, has_missed, settings)
        least = max(least, name.evidence["contested"], settings.confirm_below if is_second else 0.0)
        if name.confidence >= least and not any(_overlap(name, other) for other in taken):
            taken.append(name)
            mark = "".join([word.mark for word in kept if _overlap(word, name)][-1:])
            kept = [*(word for word in kept if not _overlap(word, name)), *_as_words(name, mark)]
    return sorted(kept, key=lambda word: word.start_s + word.end_s)


def _least_probability(name: Heard, has_missed: bool, settings: Settings) -> float:
    is_for_talk = name.evidence["common_words"] and name.evidence["clear_words"] > 0  # noise has no probability
    if name.evidence["asked"] and has_missed:
        return LEAST_FOR_TALK_AFTER_A_MISS if is_for_talk else LEAST_AFTER_A_MISS
    if is_for_talk:
        return LEAST_FOR_TALK
    return settings.reject_below if name.evidence["asked"] else LEAST_UNASKED


def _as_words(name: Heard, mark: str) -> Iterator[SpokenWord]:
    times = np.linspace(name.start_s, name.end_s, len(name.words) + 1).tolist()
    for n, text in enumerate(name.words):
        is_last = n == len(name.words) - 1
        yield SpokenWord(text, times[n], times[n + 1], name.confidence, mark if is_last else "", True)


def _is_talk(spotted: Spotted, transcript: Transcript) -> bool:
    """Whether its letters were bent to sound just like everyday words, as "Thai" can be to "to"."""
    theirs = [each.word.text for each in transcript.rivals(spotted.words)]
    is_bent = spotted.oddness > 0 and theirs != [word.text for word in spotted.words]
    return is_bent and all(map(is_common, theirs)) and transcript.agrees(spotted.words)


def _is_ruled_out(said: Fill | Name, semantics: Semantics) -> bool:
    return semantics.is_ruled_out(said.slot, str(said.value))


def _rivalry(spotted: Spotted, ranked: Sequence[Spotted], listed: Sequence[Name]) -> dict[str, float]:
    """How it fits, by itself and beside the other values for the same speech."""
    (start, end), value = _frames(spotted), listed[spotted.number].value
    others = [each for each in ranked if _frames(each)[0] < end and start < _frames(each)[1]]
    best_other = max((each.score for each in others if value not in listed[each.number].value), default=0.0)
    phones = sum(len(word.phones) for word in spotted.words)
    return {
        "margin": float(np.clip(spotted.score - best_other, -SURE_LOG_ODDS, 2 * SURE_LOG_ODDS)),
        "spotted": 10 * spotted.score / (end - start),
        "odd": spotted.oddness / phones,
    }


def _against(name: Heard, words: Sequence[SpokenWord], heard: Sequence[Heard]) -> dict[str, float]:
    """What the search and the transcript have made of the same speech."""
    there = [each for each in heard if _overlap(each, name)]
    same = [each for each in there if str(each.fill.value) == name.fill.value]
    replaced = [word for word in words if _overlap(word, name)] or [SpokenWord("", name.start_s, name.end_s, 0.0)]
    left_over = max(name.start_s - replaced[0].start_s, 0.0) + max(replaced[-1].end_s - name.end_s, 0.0)
    return {
        "searched": float(bool(same)),
        "search_confidence": max((each.confidence for each in same), default=0.0),
        "lead": max((each.evidence["lead"] for each in same), default=SURE_LOG_ODDS),  # it bounds the probability
        "contested": max((each.confidence for each in there if str(each.fill.value) != name.fill.value), default=0.0),
        "clear_words": 0.0 if same else min(word.probability for word in replaced),
        "common_words": float(all(is_common(word.text) for word in replaced)),
        "left_over": min(10 * left_over, 3.0),
    }


def _frames(spotted: Spotted) -> tuple[int, int]:
    return spotted.words[0].start, spotted.words[-1].end


def _overlap(one: SpokenWord | Heard, other: Heard) -> bool:
    shared = min(one.end_s, other.end_s) - max(one.start_s, other.start_s)
    return shared > OVERLAP * min(one.end_s - one.start_s, other.end_s - other.start_s)
