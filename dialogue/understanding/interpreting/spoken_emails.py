"""Chooses a spoken email address among rivals: by how well each fits the speech, and by how likely an address it is.

The rivals come from the search, which hears letters well, and from the transcriber, which hears names. Each is aligned
with the whole turn, in every way in which it may have been said.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from difflib import get_close_matches
from functools import cache

from dialogue.base.english import english
from dialogue.slots import mailboxes
from dialogue.task.builtin import written_rules
from dialogue.understanding.words.figures import is_number_word
from recognizer.lexicon.normalize import letter_names, spoken_forms

MOST_RIVALS = 12  # mailboxes that were heard
MOST_DOMAINS = 4
MOST_NEIGHBOURS = 8  # of each of the best mailboxes
MENDED = 2  # the best mailboxes, whose neighbours are tried
RANK = -0.5  # natural-log prior of each place further down among the rivals
KNOWN_DOMAIN = -2.0
ODD_ENDING = -10.0  # of a domain that ends in none of the usual ways
FEWEST_CODED = 3  # words of the spelling alphabet that show a turn to be spelled with it

Forms = Sequence[Sequence[str]]  # the ways to say one part
Fit = Callable[[Sequence[Forms]], float]  # in nats of prior, of the parts in a row to the whole turn


def likeliest(heard: Sequence[str], around: tuple[str, str], refused: Collection[str], fit: Fit) -> str | None:
    """`heard` are whole addresses, best first, and `around` has the words before and after them."""
    boxes, domains = (list(dict.fromkeys(each.split("@")[n] for each in heard)) for n in (0, 1))
    domains = _with_known_ones(domains)
    boxes[1:1] = {re.sub(english()["like_a_dot"], ".", box, count=1) for box in boxes[:1]} - {*boxes}

    @cache
    def score(mailbox: str, domain: str) -> float:
        parts = [*_parts(mailbox), [(english()["mail_signs"]["@"],)], *_domain_parts(domain)]
        for n, words in ((0, spoken_forms(around[0])), (-1, spoken_forms(around[1]))):
            parts[n] = [*parts[n], *((*a, *b) if n == 0 else (*b, *a) for a in words[:1] for b in parts[n])]
        prior = mailboxes.log_prior(mailbox) + _domain_log_prior(domain)
        return fit(parts) + prior + RANK * (boxes.index(mailbox) if mailbox in boxes else MENDED)

    ranked = sorted(boxes[:MOST_RIVALS], key=lambda box: -score(box, domains[0]))
    domain = max(domains, key=lambda each: score(ranked[0], each))
    near = [other for box in ranked[:MENDED] for other in mailboxes.likelier_neighbours(box, MOST_NEIGHBOURS)]
    ranked = sorted(dict.fromkeys([*ranked, *near]), key=lambda box: -score(box, domains[0]))
    return next((each for box in ranked if (each := f"{box}@{domain}") not in refused), None)


def by_initials(text: str) -> str | None:
    """A turn in the spelling alphabet, with a letter for each word: a word that is misheard keeps its first letter."""
    words, alphabet = (
        re.findall(r"[\w'@.-]*\w", text),
        {"-".join(each).replace(".", "") for each in _alphabet().values()},
    )
    coded = [n for n, word in enumerate(words) if word.lower() in alphabet]
    if len(coded) < FEWEST_CODED:
        return None
    kept = {*english()["mail_words"].split(), *english()["function_words"].split(), *english()["pronoun_verbs"].split()}
    end = max((n for n, word in enumerate(words) if word == english()["mail_signs"]["@"]), default=coded[-1] + 1)
    for n in range(max(coded[0] - 1, 0), end):
        if words[n][0].isalpha() and words[n].lower() not in kept and not is_number_word(words[n].split("-")[0]):
            words[n] = words[n][0].upper()
    return " ".join(words)


def _with_known_ones(domains: Sequence[str]) -> list[str]:
    """The best that were heard, also with the nearest usual ending, and the known domains that are like them."""
    known, endings = english()["mail_domains"], english()["mail_endings"].split()
    found = sorted(domains, key=lambda domain: domain not in known)[:MOST_DOMAINS]
    for name, _, ending in (domain.rpartition(".") for domain in found[:]):
        found += [f"{name}.{each}" for each in get_close_matches(ending, endings, 1)]
    return list(dict.fromkeys([*found, *get_close_matches(domains[0], known, 2)]))


def _domain_log_prior(domain: str) -> float:
    if domain in english()["mail_domains"]:
        return KNOWN_DOMAIN
    name, _, ending = domain.rpartition(".")
    return mailboxes.log_prior(name) + ODD_ENDING * (
        len(ending) > 2 and ending not in english()["mail_endings"].split()
    )


def _parts(text: str) -> Iterator[Forms]:
    for piece in mailboxes.PIECE.findall(text):
        if piece.isdigit():
            ways = (piece, " ".join(piece), " ".join(re.findall("..?", piece)))
            yield [form for way in ways for form in spoken_forms(way)]
        elif piece.isascii() and piece.isalpha():
            yield from map(_ways, mailboxes.words_of(piece)[1])
        else:
            yield spoken_forms(english()["mail_signs"].get(piece, piece))


def _ways(word: str) -> Forms:
    """As a word, letter by letter, with "double", and in the spelling alphabet."""
    double = next(name for name, times in english()["repeats"].items() if times == "2")
    pairs = (letter_names(each[0]) if each[1:] == "" else (double, *letter_names(each[0])) for each in _runs(word))
    coded = tuple(each for letter in word for each in _alphabet()[letter])
    said = [(word,)] if len(word) > 1 else []
    return list(dict.fromkeys([*said, letter_names(word), tuple(each for pair in pairs for each in pair), coded]))


def _runs(word: str) -> Iterator[str]:
    return (found[0] for found in re.finditer(r"(.)\1?", word))


def _domain_parts(domain: str) -> list[Forms]:
    name, _, ending = domain.rpartition(".")
    known = [form for way in english()["mail_domains"].get(domain, ()) for form in spoken_forms(way, aloud=True)]
    return [*([[*known, letter_names(name)]] if known else _parts(name)), *_parts("."), _ways(ending)]


@cache
def _alphabet() -> dict[str, Sequence[str]]:
    """The first word for each letter in the grammar's spelling alphabet."""
    ways = re.findall(r"([a-z][a-z. ]*) \{l=(\w)\}", written_rules()["nato_word"])
    return {letter.lower(): words.split() for words, letter in reversed(ways)}
