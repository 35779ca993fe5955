import pytest

from recognizer.lexicon.numbers import cardinal, digit_by_digit, in_pairs, ordinal


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (cardinal(0), "zero"),
        (cardinal(40), "forty"),
        (cardinal(-13), "minus thirteen"),
        (cardinal(2_000_315), "two million three hundred fifteen"),
        (cardinal(1005, with_and=True), "one thousand and five"),
        (cardinal(1200, with_and=True), "one thousand two hundred"),
        (ordinal(12), "twelfth"),
        (ordinal(30), "thirtieth"),
        (ordinal(21), "twenty first"),
        (ordinal(100), "one hundredth"),
        (digit_by_digit("021", "oh"), "oh two one"),
        (in_pairs(905), "nine oh five"),
        (in_pairs(1900), "nineteen hundred"),
    ],
)
def test_numbers_in_words(words, expected):
    assert " ".join(words) == expected
