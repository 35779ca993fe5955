"""Copies of a set in which somebody else talks behind the caller, and goes on afterwards."""

import runpy
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

from recognizer.audio.files import read_audio
from recognizer.audio.samples import RATE

TALKER_DB = 10.0  # below the caller, by the loudest 128 ms of each, as the noise is measured
AFTER_S = 2.0  # for which the recording goes on


def with_talker(
    rows: list[dict[str, Any]], talk: list[dict[str, Any]], render: Path, out: Path
) -> list[dict[str, Any]]:
    """The talker reads the sentences of `talk`, from a random moment in the first half of each recording."""
    loudest = runpy.run_path(str(render))["loudest_block"]
    out.mkdir(parents=True, exist_ok=True)
    for number, row in enumerate(rows):
        random = np.random.default_rng(number)
        caller = np.pad(read_audio(row["audio"]), (0, round(AFTER_S * RATE)))
        start, other = int(random.integers(len(caller) // 2)), read_audio(talk[number % len(talk)]["audio"])
        other = np.resize(other, len(caller) - start)
        gain = np.sqrt(loudest(caller) / loudest(other) / 10 ** (TALKER_DB / 10))
        mixed = caller + gain * np.pad(other, (start, 0))
        soundfile.write(out / f"{number:04}.wav", mixed / (2 * np.abs(mixed).max()), RATE, "PCM_16")
    return [row | {"audio": f"{number:04}.wav"} for number, row in enumerate(rows)]
