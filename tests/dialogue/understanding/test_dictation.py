import pytest

from dialogue.understanding.interpreting.dictation import first_offer, mended
from recognizer.lexicon.lexicon import Lexicon


@pytest.mark.parametrize(
    ("text", "word", "right"),
    [
        ("Fifty seven late drive", "Lake", "Fifty seven Lake drive"),
        ("Twenty-two-eight drive", "Lake", "Twenty-two Lake drive"),
        ("Fifty one may pull street", "Maple", "Fifty one Maple street"),
        ("Ninety seven charges, treat", "Church", "Ninety seven Church treat"),
        ("Ninety seven Church treat", "Street", "Ninety seven Church Street"),
        ("Thirteen maple street", "30", "30 maple street"),
        ("Eighteen nine river road", "89", "89 river road"),
        ("12 Sunset Bill Gard", "Boulevard", "12 Sunset Boulevard"),
        ("tell cave on to call me", "Kayvon", "tell Kayvon to call me"),
        ("leave the bucks at the back door", "Box", "leave the Box at the back door"),
        ("80 Willow", "Court", "80 Willow Court"),
        ("Oak Road", "16", "16 Oak Road"),
        ("", "Elm", "Elm"),
    ],
)
def test_a_spelled_word_takes_the_place_of_what_it_was_taken_for(text, word, right):
    assert mended(text, word, Lexicon().pronunciations) == right


def test_what_sounds_like_a_refused_text_is_not_offered_again():
    texts = ["Twelve late drive", "Twelve Lake Drive", "12 Lake Drive", "12 lane drive"]
    assert first_offer(texts, []) == "Twelve late drive"
    assert first_offer(texts, ["12 Late Drive"]) == "12 Lake Drive"
    assert first_offer(texts[:1], ["12 Late Drive"]) is None
