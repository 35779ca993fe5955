import pytest

from recognizer.acoustics.gaussian.model import load_sphinx_model
from recognizer.grammar.cfg import Grammar
from recognizer.grammar.network import Network
from recognizer.grammar.template import parse_template
from recognizer.interface.language import Language
from recognizer.interface.meaning import Fill, Reading
from recognizer.lexicon.lexicon import Lexicon
from recognizer.pipeline import Recognizer


class WordsAsValues:
    """Semantics that take each slot's words for its value."""

    takes_dictation = needs_faint_words = False

    def __init__(self, network):
        self.network = network

    def readings(self, words):
        return [
            Reading(tuple(Fill(s.slot, " ".join(words[s.first : s.end]), s.first, s.end) for s in parse.spans))
            for parse in self.network.parses(words)
        ]

    def log_prior(self, fills):
        return 0.0

    has_missed = False

    def is_a_yes(self, fill):
        return False

    def is_ruled_out(self, slot, value):
        return False

    def worth_a_question(self, fill, may_be_other_speech):
        return True

    def evidence(self, fill):
        return {}

    def wants_transcript(self, fills):
        return False


@pytest.fixture(scope="session")
def recognizer():
    return Recognizer()


@pytest.fixture(scope="session")
def hmms(recognizer):
    return recognizer.ear.hmms


@pytest.fixture(scope="session")
def model():
    """The Gaussian one."""
    return load_sphinx_model()


@pytest.fixture(scope="session")
def make_language():
    """`make_language(phrases, sentences=phrases, **slots)` gives a language and its semantics."""

    def make(phrases, sentences=None, **slots):
        slots = {name: parse_template(text) for name, text in slots.items()}
        networks = [Network(Grammar(parse_template(text), slots=slots)) for text in (phrases, sentences or phrases)]
        return Language(networks[0], lambda: networks[1], Lexicon()), WordsAsValues(networks[0])

    return make
