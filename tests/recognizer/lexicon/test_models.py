import math
from itertools import islice

import pytest

from recognizer.base.errors import PhrasewiseError
from recognizer.lexicon import letters
from recognizer.lexicon.g2p import GraphoneModel, shipped_model
from recognizer.lexicon.ngram import NATS_PER_COST, NGram
from training.pronunciations.fit import error_rates, fit_graphones, fit_letters, split_dictionary
from training.pronunciations.kneser_ney import fit_trie


@pytest.fixture(scope="module")
def words():
    return split_dictionary()


def best_of(model):
    return lambda word: [model.pronounce(word)[0][0]]


def every(step, words):
    return dict(islice(words.items(), 0, None, step))


def test_the_shipped_model_pronounces_most_held_out_words(words):
    word_error, phone_error, _ = error_rates(best_of(shipped_model()), every(10, words[1]))
    assert word_error < 0.3
    assert phone_error < 0.075


def test_a_model_fitted_on_few_words_generalizes_after_saving(words, tmp_path):
    fit_graphones(every(60, words[0])).save(tmp_path / "g2p.zip")
    model = GraphoneModel(NGram.load(tmp_path / "g2p.zip"))
    assert error_rates(best_of(model), every(30, words[1]))[1] < 0.2


@pytest.mark.parametrize("size", [60, 10_000])
def test_probabilities_sum_to_one_whether_pruned_or_not(words, size):
    sequences = [bytes(ord(letter) % 5 + 1 for letter in word) for word in every(200, words[0])]
    model = NGram("_abcde", fit_trie(sequences, 4, size))
    history = model.start
    for symbol in sequences[7]:
        costs = [cost for _, cost, _ in model.successors(history, range(6))]
        assert sum(math.exp(-cost * NATS_PER_COST) for cost in costs) == pytest.approx(1, abs=0.1)
        history = model.step(history, symbol)[1]


def test_a_damaged_model_is_named(tmp_path):
    (tmp_path / "g2p.zip").write_bytes(b"PK")
    with pytest.raises(PhrasewiseError, match=r"g2p\.zip"):
        NGram.load(tmp_path / "g2p.zip")


@pytest.mark.parametrize(("name", "misheard"), [("MORGAN", "NORGAM"), ("BECKER", "DECKBR"), ("SMITH", "SMIT")])
def test_a_name_is_likelier_than_its_mishearing(name, misheard):
    assert letters.log_probability(misheard) < letters.log_probability(name) < 0


def test_the_letter_model_learns_from_its_words(words):
    model = fit_letters(every(100, words[0]))
    assert letters.word_log_probability(model, "nation") > letters.word_log_probability(model, "ntiaon")
