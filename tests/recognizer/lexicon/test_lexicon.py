import pytest

from recognizer.base.errors import PhrasewiseError
from recognizer.lexicon.dictionary import PHONES, is_near_a_known_word
from recognizer.lexicon.lexicon import Lexicon
from recognizer.lexicon.normalize import spoken_forms


def said(lexicon, word):
    return [" ".join(phones) for phones in lexicon.pronunciations(word)]


def test_a_word_has_its_alternatives_and_not_its_neighbours():
    assert said(Lexicon(), "a") == ["AH", "EY"]
    assert said(Lexicon(), "a.") == ["EY"]
    assert not Lexicon().is_guessed("a")


def test_overrides_win_and_are_keyed_as_written():
    lexicon = Lexicon(overrides={"Amélie": ["aa1 m ey l iy"], "tomato": ["T AH M AA T OW"], "WALL-E": ["W AA L IY"]})
    assert said(lexicon, "amelie") == ["AA M EY L IY"]
    assert said(lexicon, "tomato") == ["T AH M AA T OW"]
    assert said(lexicon, "walle") == ["W AA L IY"]
    assert not lexicon.is_guessed("amelie")


def test_an_override_of_several_words_is_refused():
    with pytest.raises(PhrasewiseError, match="one word"):
        Lexicon(overrides={"Los Gatos": ["L OW S"]})


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_dictionary_comes_before_cmudict(tmp_path, encoding):
    path = tmp_path / "own.dict"
    path.write_bytes("ZED(2)\tZ IY1\r\n\r\nZED  Z EH D # a note\r\nCAT K AA T\r\nEMPTY\r\n".encode(encoding))
    lexicon = Lexicon(path)
    assert said(lexicon, "zed") == ["Z EH D", "Z IY"]
    assert said(lexicon, "cat") == ["K AA T"]
    assert said(lexicon, "empty") == said(Lexicon(), "empty")


@pytest.mark.parametrize("content", [None, b"", b"RIFF\0\0 x", b"only\nwords\n"])
def test_a_file_that_is_no_dictionary_is_named(tmp_path, content):
    path = tmp_path / "own.dict"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(PhrasewiseError, match=r"own\.dict"):
        Lexicon(path)


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("zyxtrel", "Z IH K S T R AH L"),
        ("drafthouse", "D R AE F T HH AW S"),
        ("kabuki's", "K AH B UW K IY Z"),
        ("sandwiching", "S AE N D W IH CH IH NG"),
        ("xkcd", "EH K S K EY S IY D IY"),
        ("sfo", "EH S EH F OW"),
        ("mmhmm", "M HH M"),
    ],
)
def test_unknown_words_are_guessed(word, phones):
    lexicon = Lexicon()
    assert lexicon.is_guessed(word)
    assert phones in said(lexicon, word)


@pytest.mark.parametrize("text", ["Chhichhore", "東京", "Война и мир", "hhh'h", "eeee", "q" * 300])
def test_any_text_can_be_pronounced(text):
    for word in spoken_forms(text)[0]:
        pronunciations = Lexicon().pronunciations(word)
        assert pronunciations
        assert all(phones and PHONES.issuperset(phones) for phones in pronunciations)


@pytest.mark.parametrize("possessive", ["wayne's", "kabuki's", "zyxtrel's"])
def test_a_possessive_sounds_the_same_without_its_apostrophe(possessive):
    lexicon, bare = Lexicon(), possessive.replace("'", "")
    assert said(lexicon, bare)[0] == said(lexicon, possessive)[0]
    assert lexicon.is_guessed(bare) == lexicon.is_guessed(possessive)


@pytest.mark.parametrize(
    ("letters", "near"),
    [("GREEM", True), ("MORGAM", True), ("DAKLOR", False), ("GREEN", False), ("BELL", False), ("ZZYZX", False)],
)
def test_letters_that_are_one_like_sound_from_a_name(letters, near):
    assert is_near_a_known_word(letters) == near
