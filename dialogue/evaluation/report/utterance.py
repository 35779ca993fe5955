"""One utterance in the report: its label, what was heard, its sound and the time line of its phrases."""

import base64
import io
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from dialogue.evaluation.plan import Plan
from dialogue.evaluation.records import Phrase, Trial
from dialogue.evaluation.report.chart import Axis
from dialogue.evaluation.report.markup import Markup, element, html_table, joined
from dialogue.evaluation.scoring import is_right
from dialogue.evaluation.tables import Table
from dialogue.slots.types import as_text
from recognizer.base.errors import PhrasewiseError

if TYPE_CHECKING:
    from recognizer.audio.samples import Samples

_PLAYABLE_S = 30  # of each recording, which bounds the size of the page
_MOST_LANES = 8
_WIDTH, _WAVE_HEIGHT, _LANE_HEIGHT = 960, 48, 22
_WAVE_COLUMNS = 320


def utterance(trial: Trial, plan: Plan) -> Markup:
    sample, row = trial.sample, trial.outcome["row"]
    about = [sample.subtask, trial.record["category"], row["status"], sample.speaker]
    parts = [element("h3", sample.id, element("small", " \u00b7 ".join(filter(None, about))))]
    if sample.text:
        parts.append(element("p", element("q", sample.text)))
    if said := trial.outcome.get("said"):
        pieces = re.split(r"[\[\]]", said)
        parts.append(
            element("p", "Heard: ", *(element("mark", text) if n % 2 else text for n, text in enumerate(pieces)))
        )
    if trial.failed:
        parts.append(element("p", row["error"], class_="wrong"))
    else:
        parts += [_values(trial), _sound(trial, plan)]
    return element("article", *parts)


def _values(trial: Trial) -> Markup:
    expected, got, row = trial.sample.slots, trial.slots, trial.outcome["row"]
    rows = [
        [
            slot,
            as_text(expected.get(slot, "(nothing)")),
            element(
                "span",
                as_text(got.get(slot, "(nothing)")),
                class_="right" if is_right(expected, got, slot) else "wrong",
            ),
            _reasons(row, slot),
            f"{row['confidence'][slot]:.2f}" if slot in got else "",
        ]
        for slot in {**expected, **got, **row.get("set_aside", {}), **row.get("unfinished", {})}
    ]
    return html_table(Table(["slot", "label", "heard", "why", "confidence"], rows, labels=4))


def _reasons(row: Mapping[str, Any], slot: str) -> str:
    """Says why a slot's value was not simply taken, in the terms of the result row."""
    reasons = []
    if confirm := row.get("confirm", {}).get(slot):
        reasons.append(f"to confirm: {', '.join(confirm)}")
    if set_aside := row.get("set_aside", {}).get(slot):
        reasons.append(f"set aside: {', '.join(set_aside)}")
    if unfinished := row.get("unfinished", {}).get(slot):
        reasons.append(f"unfinished: {unfinished['problem']}")
    return "; ".join(reasons) or ("" if slot in row["slots"] else "no value was found")


def _sound(trial: Trial, plan: Plan) -> Markup:
    if not trial.sample.audio:
        return joined()
    import soundfile

    from recognizer.audio.samples import RATE

    try:
        samples = plan.reader.read(trial.sample.audio)
    except PhrasewiseError as error:
        return element("p", error, class_="wrong")
    flac = io.BytesIO()
    soundfile.write(flac, samples[: _PLAYABLE_S * RATE], RATE, "PCM_16", format="FLAC")
    return joined(
        element("audio", controls="", src="data:audio/flac;base64," + base64.b64encode(flac.getvalue()).decode()),
        element("p", f"Only the first {_PLAYABLE_S} seconds play.") if len(samples) > _PLAYABLE_S * RATE else "",
        _time_line(samples, Axis("", 0, len(samples) / RATE), trial.record["phrases"]) if len(samples) else "",
    )


def _time_line(samples: "Samples", seconds: Axis, phrases: Sequence[Phrase]) -> Markup:
    """The waveform, and under it a lane for each of the best candidates, the kept and the right ones first."""
    shown = sorted(phrases, key=lambda phrase: (not phrase["kept"], not phrase["right"]))[:_MOST_LANES]
    height = _WAVE_HEIGHT + _LANE_HEIGHT * len(shown) + 4
    parts = []
    for tick in seconds.ticks():
        at = seconds.scale(tick, 0, _WIDTH)
        parts.append(element("line", x1=at, x2=at, y1=0, y2=height, class_="grid"))
        parts.append(element("text", f"{tick:g} s", x=at + 2, y=height + 12))
    parts.append(_waveform(samples))
    for lane, phrase in enumerate(sorted(shown, key=lambda phrase: phrase["start_s"])):
        left, right = (seconds.scale(time, 0, _WIDTH) for time in (phrase["start_s"], phrase["end_s"]))
        top = _WAVE_HEIGHT + _LANE_HEIGHT * lane + 4
        style = {True: "right", False: "wrong", None: "neither"}[phrase["right"]] + (
            "" if phrase["kept"] else " dropped"
        )
        measures = ", ".join(f"{name.upper()} {value:.2f}" for name, value in phrase["measures"].items())
        x, anchor = (left + 4, "start") if left < _WIDTH - right else (right - 4, "end")
        lane_parts = (
            element("title", f"{phrase['slot']}: {measures}"),
            element("rect", x=left, y=top, width=right - left, height=_LANE_HEIGHT - 4, rx=3, class_=style),
            element("text", f"{phrase['text']} \u00b7 {phrase['reason']}", x=x, y=top + 13, text_anchor=anchor),
        )
        parts.append(element("g", *lane_parts))
    return element("svg", *parts, viewBox=f"0 0 {_WIDTH} {height + 16}", role="img", aria_label="phrase time line")


def _waveform(samples: "Samples") -> Markup:
    import numpy as np

    peaks = np.array([np.abs(part).max(initial=0) for part in np.array_split(samples, _WAVE_COLUMNS)])
    heights = _WAVE_HEIGHT * peaks / (peaks.max() or 1)
    strokes = (
        f"M{(column + 0.5) * _WIDTH / _WAVE_COLUMNS:.1f} {(_WAVE_HEIGHT - height) / 2:.1f}v{height:.1f}"
        for column, height in enumerate(heights)
    )
    return element("path", d="".join(strokes), class_="wave")
