"""`phrasewise adapt`: fit the acoustic model to a speaker or a channel, from transcribed recordings."""

import argparse
from collections.abc import Iterator
from datetime import date
from itertools import count
from pathlib import Path

from dialogue.base.console import as_argument, print_note, print_notes, print_text
from dialogue.cli import options
from recognizer.base.errors import PhrasewiseError, Place

EXAMPLES = """\
phrasewise adapt car calls.csv --output office.model
phrasewise talk car --model office.model
"""

_LEAST_SPEECH_S = 2.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_task(parser)
    parser.add_argument("manifest", type=Path, metavar="MANIFEST", help="recordings with their transcripts in `text`")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="the model file to write")
    options.add_model(parser)
    options.add_audio(parser)


def run(args: argparse.Namespace) -> int:
    from dialogue.evaluation.manifest import read_manifest
    from dialogue.evaluation.output import check_outputs, write_output
    from dialogue.task.loader import load_task
    from recognizer.acoustics.utterance import FRAME_S
    from recognizer.adaptation.rounds import ROUNDS, Recording, adapt
    from recognizer.lexicon.lexicon import Lexicon
    from recognizer.models.adapted import model_bytes
    from recognizer.models.loading import load_model

    task = load_task(args.task)
    samples = read_manifest(args.manifest, task, date.today(), labelled=False)
    check_outputs([args.output], options.files_read(args, task, samples))
    transcripts = {sample.audio: sample.text for sample in samples if sample.audio and sample.text}
    if not transcripts:
        hint = "give each recording the words that were said, in `text`"
        raise PhrasewiseError("no row has both audio and a transcript", Place(str(args.manifest)), hint)
    unread: dict[Path, str] = {}
    passes = count(1)

    def recordings() -> Iterator[Recording]:
        print_note(f"Pass {next(passes)} of {ROUNDS + 1} over the recordings")
        for path, text in transcripts.items():
            try:
                yield Recording(str(path), options.reader_from(args).read(path), text)
            except PhrasewiseError as error:
                unread[path] = error.cause

    adapted = adapt(load_model(args.model), Lexicon(args.dictionary, task.pronunciations), recordings)
    print_notes([f"Left out {path}: {cause}" for path, cause in unread.items()])
    print_notes([f"Left out {name}: its transcript does not fit the audio" for name in adapted.unfit])
    speech_s = adapted.speech_frames * FRAME_S
    if speech_s < _LEAST_SPEECH_S:
        hint = "half a minute helps for one speaker, and some minutes for a channel"
        raise PhrasewiseError(f"only {speech_s:.1f} s of speech could be used", Place(str(args.manifest)), hint)
    write_output(args.output, model_bytes(adapted.model))
    used = len(transcripts) - len(unread) - len(adapted.unfit)
    print_text(f"Adapted on {speech_s:.0f} s of speech in {used} recordings.")
    print_text(f"To use it, add: --model {as_argument(args.output)}")
    return 0
