"""Lists the commonest English words, which tell a name from ordinary talk: `python -m training.common_words`.

They are the likeliest unigrams of the language model that the pocketsphinx wheel ships.
"""

from recognizer.lexicon.common import COMMON_WORDS
from recognizer.lexicon.dictionary import model_folder
from training.sink import unigrams

COUNT = 3000


def main() -> None:
    shares = unigrams((model_folder() / "en-us.lm.bin").read_bytes())
    words = sorted((word for word in shares if word[0].isalpha()), key=lambda word: (-shares[word], word))[:COUNT]
    COMMON_WORDS.write_text(" ".join(sorted(words)) + "\n", encoding="ascii")


if __name__ == "__main__":
    main()
