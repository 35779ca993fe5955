"""For `understand --explain`: what became of each mention, and a time line of an utterance's phrase candidates."""

from collections.abc import Iterator, Sequence
from typing import Any

from dialogue.understanding.acts import KeyPhrase
from recognizer.interface.recognition import Recognition, Verdict

BAR_WIDTH = 30  # characters for the whole utterance
PHONES_PER_LINE = 8


def mention_lines(phrases: Sequence[KeyPhrase]) -> Iterator[str]:
    if phrases:
        yield "Mentions:"
    for phrase in phrases:
        yield f'  "{phrase.text}" for {phrase.slot}: {", ".join((phrase.outcome, *phrase.reasons))}'
        if phrase.rules:
            yield f"    by the rule {', and '.join(phrase.rules)}"
        if phrase.example:
            yield f'    by its meaning ({phrase.confidence:.2f}); the nearest example is "{phrase.example}"'


def explanation(recognition: Recognition) -> Iterator[str]:
    """Lines that show when each candidate was heard, its scores, and why it was kept or dropped."""
    verdicts = recognition.verdicts
    if verdicts:
        yield "Candidates (+ kept, - dropped), with each phone's score in standard deviations from its mean:"
    duration_s = max((verdict.end_s for verdict in verdicts), default=0.0)
    for verdict in verdicts:
        fills = ", ".join(f"{fill.slot}={fill.value}" for fill in verdict.fills) or "filler"
        times = f"{verdict.start_s:.2f}-{verdict.end_s:.2f} s"
        yield f"{'+' if verdict.kept else '-'} {_bar(verdict, duration_s)} {times}  {' '.join(verdict.words)}"
        yield f"    {fills}: {verdict.reason}"
        measures = {"shortfall": verdict.shortfall, **verdict.measures}
        yield "    " + "  ".join(f"{name} {value:.2f}" for name, value in measures.items())
        scores = [f"{phone.phone:>2} {phone.normalized:+.1f}" for phone in verdict.phones]
        for first in range(0, len(scores), PHONES_PER_LINE):
            yield "    " + "  ".join(scores[first : first + PHONES_PER_LINE])
    if recognition.hypotheses:
        yield "Sentences, best first:"
    for hypothesis in recognition.hypotheses:
        said = [f'{h.fill.slot}={h.fill.value} "{" ".join(h.words)}" {h.confidence:.2f}' for h in hypothesis.heard]
        said += [f"dropped {h.fill.slot}={h.fill.value} {h.confidence:.2f}" for h in hypothesis.dropped]
        yield f"  {hypothesis.score:7.2f}  {'; '.join(said) or 'nothing'}"


def candidate_rows(recognition: Recognition) -> list[dict[str, Any]]:
    """The same candidates, for JSON."""
    return [
        {
            "words": " ".join(verdict.words),
            "start_s": round(verdict.start_s, 2),
            "end_s": round(verdict.end_s, 2),
            "fills": {str(fill.slot): str(fill.value) for fill in verdict.fills},
            "kept": verdict.kept,
            "reason": verdict.reason,
            "measures": {name: round(float(value), 3) for name, value in verdict.measures.items()},
            "phones": [[phone.phone, round(float(phone.normalized), 2)] for phone in verdict.phones],
        }
        for verdict in recognition.verdicts
    ]


def _bar(verdict: Verdict, duration_s: float) -> str:
    first, end = (int(BAR_WIDTH * moment / (duration_s or 1)) for moment in (verdict.start_s, verdict.end_s))
    return f"|{(' ' * first + ('#' if verdict.kept else '.') * max(1, end - first)).ljust(BAR_WIDTH)[:BAR_WIDTH]}|"
