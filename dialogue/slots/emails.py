"""The `email` type: an address that is written, said, spelled, or said and then spelled.

A part that is said alone completes the address that was begun, or mends the one that the slot has.
"""

import re
from datetime import date
from difflib import SequenceMatcher
from itertools import groupby, pairwise

from dialogue.base.english import english
from dialogue.slots import mailboxes
from dialogue.slots.mailboxes import PIECE
from dialogue.slots.strings import characters
from dialogue.slots.value import Flaw, Guess, Hints, Value, flaw
from dialogue.task.builtin import Medium, builtin
from dialogue.task.model import Slot
from dialogue.task.templates import EMAIL
from recognizer.grammar.expression import Alt, Expr, Opt, RuleRef, Seq, Tag, Word
from recognizer.grammar.parses import Tags

PART_LOG_PRIOR = -3.0  # of a mailbox or a domain by itself
NO_ENDING_LOG_PRIOR = -3.0  # of "at gmail" with no "dot com"
STYLE_CHANGE = -6.0  # as from letters to the words of the spelling alphabet
PER_CHARACTER = 2.5
LEAST_LIKENESS = 0.6  # of a word and its spelling; with less, the letters are a further part of the address


def email_grammar(slot: Slot, medium: Medium) -> tuple[Expr, dict[str, Expr]]:
    known, mailbox = RuleRef("known domain"), Seq((Tag("part", "mailbox"), builtin("mailbox")))
    domain = Seq((Tag("part", "domain"), Alt((known, builtin("other_domain")))))
    ways: list[Expr] = [Seq((mailbox, builtin("at_sign"), domain)), builtin("written_email")]
    if medium != "rigid":
        ways.append(Seq((Alt((mailbox, Seq((Opt(builtin("at_sign")), domain)))), Tag("prior", str(PART_LOG_PRIOR)))))
    return Alt(tuple(ways)), {known.name: Alt(tuple(map(_known_domain, english()["mail_domains"])))}


def _known_domain(domain: str) -> Expr:
    """Its ending may be left out, unless another domain has the same name."""
    domains, (name, _, ending) = english()["mail_domains"], domain.partition(".")
    said: list[Expr] = [Seq((builtin("mail_dot"), Word(ending)))]
    if sum(other.startswith(f"{name}.") for other in domains) == 1:
        said.append(Seq((Tag("prior", str(NO_ENDING_LOG_PRIOR)), Tag("short", "yes"))))
    return Seq((Alt(tuple(map(Word, domains[domain]))), Alt(tuple(said)), Tag("known", domain)))


def is_whole(tags: Tags) -> bool:
    """Whether the words can be nothing but an email address, wherever they stand."""
    return ("part", "whole") in tags or (
        {("part", "mailbox"), ("part", "domain")} <= set(tags) and ("short", "yes") not in tags
    )


def parts_of(value: Value) -> dict[str, str]:
    if isinstance(value, Flaw):
        return dict(value.parts)
    mailbox, _, domain = value.partition("@")
    return {"mailbox": mailbox, "domain": domain}


def read_email(slot: Slot, tags: Tags, hints: Hints) -> Value | None:
    if ("part", "whole") in tags:
        return _checked(dict(tags)["said"].lower())
    base = {**parts_of(hints.earlier.get("said") or hints.current or ""), **hints.earlier}
    at = tags.index(("part", "domain")) if ("part", "domain") in tags else len(tags)
    mailbox, domain = _text(tags[:at]), dict(tags).get("known") or _text(tags[at:])
    if not domain:
        if not any(key in ("l", "d", "sign") for key, _ in tags) and (base["mailbox"] or not base["domain"]):
            return None  # plain words could be any talk
        is_all_of_it = "said" in hints.earlier  # the caller was asked to spell it
        mailbox, domain = (not is_all_of_it and respelled(base["mailbox"], mailbox)) or mailbox, base["domain"]
    elif not mailbox:
        if ("short", "yes") in tags and not base["mailbox"]:
            return None
        mailbox = base["mailbox"]
    if not (mailbox and domain):
        return flaw("missing-domain" if mailbox else "missing-mailbox", mailbox=mailbox, domain=domain)
    value = _checked(f"{mailbox}@{domain}")
    return Guess(value) if isinstance(value, str) and not is_whole(tags) else value


def email_log_prior(slot: Slot, tags: Tags, value: Value, today: date) -> float:
    """The prior of a spoken address. It refunds the search's charge for each character, and prices the mailbox."""
    mailbox, styles = parts_of(value).get("mailbox", ""), [style for key, style in tags if key == "style"]
    changes = STYLE_CHANGE * sum(before != after for before, after in pairwise(styles))
    return changes + mailboxes.log_prior(mailbox) + PER_CHARACTER * len(mailbox) if ("part", "mailbox") in tags else 0.0


def _checked(address: str) -> Value:
    return address if re.fullmatch(EMAIL, address) else flaw("not-an-email")


def _text(tags: Tags) -> str:
    """Letters that spell the words before them take their place: "dana woo, W U"."""
    last_word = max((n for n, (key, _) in enumerate(tags) if key == "said"), default=-1)
    letters = next((n for n in range(last_word + 1, len(tags)) if tags[n][0] in ("style", "repeat")), len(tags))
    said, spelled = _joined(tags[:letters]), _joined(tags[letters:])
    is_spelling = last_word >= 0 and sum(key == "l" for key, _ in tags[letters:]) > 1 and said[-1:].isalnum()
    before, last = _joined(tags[:last_word]), _joined(tags[max(last_word, 0) : letters])
    if is_spelling and (whole := respelled(said, spelled)):
        return whole
    return before + word if is_spelling and (word := respelled(last, spelled)) else said + spelled


def _joined(tags: Tags) -> str:
    runs = groupby(tags, lambda tag: tag[0] in ("said", "sign"))
    return "".join("".join(v for _, v in run) if is_text else characters(tuple(run)) for is_text, run in runs).lower()


def respelled(mailbox: str, letters: str) -> str | None:
    """The mailbox with the letters in place of the stretch that is most like them; None if none is like them."""
    edges = [0, *(piece.end() for piece in PIECE.finditer(mailbox))]
    stretches = [(start, end) for start in edges for end in reversed(edges) if start < end]
    stretches = [(start, end) for start, end in stretches if (mailbox[start] + mailbox[end - 1]).isalnum()]
    if letters.isdigit() and (numbers := [each for each in stretches if mailbox[slice(*each)].isdigit()]):
        return mailbox[: numbers[-1][0]] + letters + mailbox[numbers[-1][1] :]

    def likeness(stretch: tuple[int, int]) -> float:
        old = mailbox[slice(*stretch)]
        same_start = old[0] == letters[0] and len(old) <= len(letters) + 1 <= 4  # short words share few letters
        return max(SequenceMatcher(None, old, letters, autojunk=False).ratio(), LEAST_LIKENESS * same_start)

    if not stretches or likeness(best := max(stretches, key=likeness)) < LEAST_LIKENESS:
        return None
    if re.sub(r"[\W_]", "", mailbox[slice(*best)]) == letters:
        return mailbox
    return mailbox[: best[0]] + letters + mailbox[best[1] :]


def say_email(slot: Slot, value: str, today: date) -> str:
    """Letter by letter, so that a wrong one can be heard: "D A N A, dot, W U, at example dot com"."""
    words, (mailbox, _, domain) = english(), value.partition("@")

    def spelled(text: str) -> list[str]:
        return [words["mail_signs"].get(piece) or " ".join(piece.upper()) for piece in PIECE.findall(text)]

    name, _, ending = domain.rpartition(".")
    ending = ending if ending in words["mail_endings"].split() else " ".join(ending.upper())
    name = words["mail_domains"][domain][0] if domain in words["mail_domains"] else ", ".join(spelled(name)) + ","
    return f"{', '.join(spelled(mailbox))}, {words['mail_signs']['@']} {name} {words['mail_signs']['.']} {ending}"
