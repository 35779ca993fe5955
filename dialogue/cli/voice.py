"""`phrasewise voice`: fetch a neural voice ahead of time."""

import argparse

from dialogue.base.console import print_note, print_text

EXAMPLES = """\
phrasewise voice                    the default voice, en_US-ljspeech-medium
phrasewise voice en_GB-cori-high    another voice of the collection
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    which = "a voice of rhasspy/piper-voices on Hugging Face"
    parser.add_argument("name", nargs="?", metavar="NAME", help=which)


def run(args: argparse.Namespace) -> int:
    from dialogue.live.neural_voice import has_piper
    from dialogue.live.voice_files import DEFAULT_VOICE, NEEDS_PIPER, fetched_voice

    print_text(fetched_voice(DEFAULT_VOICE if args.name is None else args.name, check=True))
    if not has_piper():
        print_note(f"To speak with it, {NEEDS_PIPER}.")
    return 0
