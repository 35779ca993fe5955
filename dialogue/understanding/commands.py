"""Whether a command, or a yes or no, is meant as it stands. What cannot be undone needs a clean clause."""

from dialogue.understanding.fills import ANSWER, COMMAND, Mentioned
from dialogue.understanding.line import Line, Spot
from dialogue.understanding.semantics import IRREVOCABLE
from dialogue.understanding.stance import ASKING, CHATTY, REFUSING, WELL_HEARD, Stance

_GOVERNING = (*REFUSING, *ASKING, "condition", "aside")


def stance_of_talk(spot: Spot, line: Line) -> Stance:
    """`UNSURE` is a hedged answer: it is heard, and nothing is saved or thrown away on it."""
    said = str(spot.fill.value)
    if isinstance(spot.fill.slot, Mentioned):
        return _mention(spot, line)
    if spot.fill.slot == COMMAND:
        return _command(spot, line)
    if spot.fill.slot == ANSWER or spot.slot:
        return _yes(spot, line) if said == "yes" else _no(spot, line)
    return Stance.WANTED


def _surroundings(spot: Spot, line: Line) -> tuple[range, range]:
    """The rest of its clause. A question that follows is a clause of its own, with a comma or without."""
    first, end = line.clause(spot.phrase.start).start, line.clause(spot.phrase[-1]).stop
    end = min([end, *(cue.first for cue in line.find((*ASKING, "request"), range(spot.phrase.stop, end)))])
    return range(first, spot.phrase.start), range(spot.phrase.stop, end)


def _is_governed(spot: Spot, line: Line) -> bool:
    """By a refusal, a question, a condition or somebody else's words. A bare "no" before it is an answer itself."""
    cues = line.find(_GOVERNING, _surroundings(spot, line)[0])
    return any("or_repair" not in cue.tags and line.sureness(cue.tokens) >= WELL_HEARD for cue in cues)


def _is_hedged(spot: Spot, line: Line) -> bool:
    """By anything else in the turn."""
    others = [cue for cue in line.cues if cue.first not in spot.phrase]
    sentence = line.sentence(spot.phrase.start)
    reserved = any(
        cue.kind in ("contrast", "condition", "partly") or (cue.kind == "amendment" and cue.first >= spot.phrase.stop)
        for cue in others
    )
    nearby = any(
        cue.kind in ("hedge", "aside", *REFUSING) and cue.first in line.clause(spot.phrase.start) for cue in others
    )
    elsewhere = any(
        c.kind == "address" and c.first in sentence and not line.in_phrase(c.first) and _calls(c.first, line)
        for c in others
    )
    return reserved or nearby or elsewhere or ("unsure", "yes") in spot.meaning.tags


def _calls(token: int, line: Line) -> bool:
    """Whether a word such as "kids" calls somebody, as opposed to "for the kids"."""
    before = line.words(range(line.clause(token).start, token))
    return not before or not line.find("small_word", range(before[-1], token))


def _mention(spot: Spot, line: Line) -> Stance:
    clause = line.clause(spot.phrase.start)
    chatty = spot.meaning.weak and (line.unexplained(clause) or line.is_asked(clause))
    return Stance.IDLE if chatty or _is_governed(spot, line) or _asks_idly(spot, line) else Stance.WANTED


def _asks_idly(spot: Spot, line: Line) -> bool:
    """As in "can I cancel later?", where the phrase itself begins a question that goes on."""
    clause = line.clause(spot.phrase.start)
    asks = line.is_asked(clause) or any(c.kind == "query" and c.first == spot.phrase.start for c in line.all_cues)
    rest = range(spot.phrase.stop, line.sentence(spot.phrase[-1]).stop)
    return asks and bool(line.unexplained(clause) or line.find(("condition", "bound"), rest))


def _command(spot: Spot, line: Line) -> Stance:
    before, after = _surroundings(spot, line)
    unknown, said = len(line.unexplained(range(before.start, line.clause(spot.phrase[-1]).stop))), str(spot.fill.value)
    if _is_governed(spot, line):
        return Stance.IDLE
    if said not in IRREVOCABLE:
        alone = len(line.words(line.clause(spot.phrase.start))) == len(line.words(spot.phrase))
        if "alone" in dict(spot.meaning.tags) and not alone:
            return Stance.IDLE
        return (
            Stance.IDLE
            if spot.meaning.weak and unknown >= (CHATTY if said in ("agent", "wait") else 1)
            else Stance.WANTED
        )
    if _asks_idly(spot, line) or (spot.meaning.weak and unknown >= CHATTY):
        return Stance.IDLE
    asks = line.is_asked(line.clause(spot.phrase[-1])) or line.find("query", spot.phrase)
    return Stance.UNSURE if unknown or asks or _is_hedged(spot, line) or line.find("bound", after) else Stance.WANTED


def _no(spot: Spot, line: Line) -> Stance:
    before, after = _surroundings(spot, line)
    is_determiner = any("or_repair" in cue.tags for cue in line.find("exclusion", spot.phrase)) and line.words(after)
    said_yes = any(
        str(other.fill.value) == "yes" and not other.is_value
        for other in line.spots
        if other.phrase.stop <= spot.phrase.start
    )
    if (said_yes and (is_determiner or line.unexplained(after))) or line.find(("aside", *ASKING), before):
        return Stance.IDLE
    return (
        Stance.UNSURE
        if said_yes or (spot.slot and (line.unexplained(before) or (not is_determiner and line.unexplained(after))))
        else Stance.WANTED
    )


def _yes(spot: Spot, line: Line) -> Stance:
    before, after = _surroundings(spot, line)
    grade = dict(spot.meaning.tags).get("grade", "plain")
    said_no = any(
        str(other.fill.value) == "no" and not other.is_value
        for other in line.spots
        if other.phrase.stop <= spot.phrase.start
    )
    ends_in_a_question = line.is_asked(range(after.stop)) and after.stop == line.clause(spot.phrase[-1]).stop
    if _is_governed(spot, line) or len(line.unexplained(before)) > (grade == "plain"):
        return Stance.IDLE
    if grade != "plain":
        others = [cue for cue in line.cues if cue.first not in spot.phrase]
        changes = any(cue.kind in ("amendment", "rejection", "partly") for cue in others)
        asks = any(cue.kind in ASKING for cue in others) or any(map(line.is_asked, line.clauses()))
        if said_no or changes or ends_in_a_question or len(line.unexplained(after)) > (grade == "approval"):
            return Stance.IDLE
        if grade == "acknowledgement" and (asks or line.find((*REFUSING, "aside"), line.whole)):
            return Stance.IDLE
        if grade == "acknowledgement" and len(line.unexplained(line.whole)) > 1:
            return (
                Stance.UNSURE
                if line.find("polite", line.whole) and not line.find("address", line.whole)
                else Stance.IDLE
            )
    unclean = said_no or ends_in_a_question or line.unexplained(before) or line.unexplained(after)
    return Stance.UNSURE if unclean or _is_hedged(spot, line) else Stance.WANTED
