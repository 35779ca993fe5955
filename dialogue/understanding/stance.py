"""What each clause does with its values: asks for them, refuses them, asks about them, or only mentions them."""

from enum import Enum, auto

from dialogue.understanding.cues import Cue
from dialogue.understanding.fills import ANSWER
from dialogue.understanding.line import Line, Spot
from dialogue.understanding.semantics import TurnSemantics

REFUSING = ("refusal", "exclusion", "removal")
ASKING = ("question", "query", "enquiry", "fixed_answer")
REACH = 4  # unknown words between a refusal and its value; with more, it may be about something else
CHATTY = 3  # unknown words in a clause, from which a value that nobody asked for is doubted
WELL_HEARD = 0.5  # the confidence in a cue's words, below which it only raises a doubt


class Stance(Enum):
    WANTED = auto()
    UNSURE = auto()  # it is confirmed
    REFUSED = auto()
    IDLE = auto()  # asked about, supposed, reported or said in passing


def stance_of(spot: Spot, line: Line, semantics: TurnSemantics) -> Stance:
    """The first finding that is more than a doubt decides."""
    findings = [judge(spot, line, semantics) for judge in (_by_question, _by_aside, _by_refusal, _by_company)]
    decided = (stance for stance in findings if stance in (Stance.REFUSED, Stance.IDLE))
    return next(decided, Stance.UNSURE if Stance.UNSURE in findings else Stance.WANTED)


def _before(spot: Spot, line: Line) -> range:
    return range(line.clause(spot.tokens.start).start, spot.tokens.start)


def _after(spot: Spot, line: Line) -> range:
    return range(spot.tokens.stop, line.clause(spot.tokens[-1]).stop)


def _ruled(cue: Cue, stance: Stance, spot: Spot, line: Line) -> Stance:
    """A cue that was heard badly, or after which the caller asks for something, only raises a doubt."""
    overruled = line.find("request", range(cue.end, spot.tokens.start)) or "unsure" in cue.tags
    return Stance.UNSURE if overruled or line.sureness(cue.tokens) < WELL_HEARD else stance


def _by_question(spot: Spot, line: Line, semantics: TurnSemantics) -> Stance:
    assert spot.slot
    before, after = _before(spot, line), _after(spot, line)
    cues = [
        *line.find(ASKING, before),
        *line.find("fixed_answer", spot.tokens),
        *line.find(("question", "fixed_answer"), after),
    ]
    if fixed := [cue for cue in cues if cue.kind == "fixed_answer"]:
        return _ruled(fixed[0], Stance.IDLE, spot, line)
    if spot.slot.name in semantics.wanted_by_asking:
        return Stance.WANTED
    if strong := [cue for cue in cues if cue.kind == "question"]:
        return _ruled(strong[-1], Stance.IDLE, spot, line)
    if not cues:
        nearby = line.find(("question", "enquiry"), range(spot.tokens.stop, line.sentence(spot.tokens[-1]).stop))
        return Stance.UNSURE if nearby and not line.find("request", before) else Stance.WANTED
    plain = not line.unexplained(range(before.start, after.stop))
    offered = plain or cues[-1].kind == "enquiry" or spot.slot.type != "list" or not semantics.asked
    is_new = spot.slot.name not in semantics.known or spot.slot.name in semantics.asked or cues[-1].kind == "enquiry"
    return Stance.UNSURE if offered and is_new else _ruled(cues[-1], Stance.IDLE, spot, line)


def _by_aside(spot: Spot, line: Line, semantics: TurnSemantics) -> Stance:
    assert spot.slot
    before, sentence = _before(spot, line), line.sentence(spot.tokens.start)
    if cues := line.find(("condition", "aside"), before):
        about_another = cues[-1].kind == "aside" and "of_another" in cues[-1].tags and _answers_plainly(spot, semantics)
        return Stance.UNSURE if about_another else _ruled(cues[-1], Stance.IDLE, spot, line)
    introduced = any(cue.end == spot.tokens.start for cue in line.find("introduction", before))
    if introduced and spot.slot.type == "list":
        return Stance.UNSURE if spot.slot.name in semantics.wanted_by_asking else Stance.IDLE
    bounded = any(not line.unexplained(range(cue.end, spot.tokens.start)) for cue in line.find("bound", before))
    is_amount = spot.slot.type in ("date", "time", "number", "money", "duration")
    if (bounded and is_amount) or line.find("condition", sentence) or line.find("aside", _after(spot, line)):
        return Stance.UNSURE
    addressed = any(
        len(line.words(line.clause(cue.first))) == 1
        for cue in line.find("address", sentence)
        if not line.in_phrase(cue.first)
    )
    return Stance.UNSURE if addressed else Stance.WANTED


def _answers_plainly(spot: Spot, semantics: TurnSemantics) -> bool:
    """The sentence "my son was born on May 4th" may well be the answer, but "my son is 7" is no time of day."""
    return bool(spot.slot and spot.slot.name in semantics.asked and not spot.meaning.weak)


def _by_refusal(spot: Spot, line: Line, semantics: TurnSemantics) -> Stance:
    earlier = [other for other in line.spots if other.is_value and other.phrase.stop <= spot.phrase.start]
    cues = line.find(REFUSING, _before(spot, line))
    if cues and not (earlier and earlier[-1].tokens.start >= cues[-1].end):
        return _after_refusal(cues[-1], spot, earlier, line, semantics)
    if earlier and (carried := _carried_on(earlier[-1], spot, line, semantics)):
        return carried
    if cues and cues[-1].kind != "exclusion":
        return Stance.UNSURE
    return _refused_afterwards(spot, line, semantics) or _after_a_no(spot, line, semantics)


def _after_refusal(cue: Cue, spot: Spot, earlier: list[Spot], line: Line, semantics: TurnSemantics) -> Stance:
    """Of the first value after the cue."""
    assert spot.slot
    between = range(cue.end, spot.tokens.start)
    if cue.kind != "exclusion":
        return _ruled(cue, Stance.REFUSED if len(line.unexplained(between)) <= REACH else Stance.UNSURE, spot, line)
    if line.find(("request", "amendment"), between) or len(line.unexplained(between)) > 1:
        return Stance.WANTED
    if "or_repair" not in cue.tags:
        return _ruled(cue, Stance.REFUSED, spot, line)
    # A bare "no" may also be the "no," of a correction.
    if spot.slot.type != "list" or len(line.words(between)) > len(line.unexplained(between)):
        return Stance.WANTED
    name, is_plural = spot.slot.name, line.written(spot.tokens).lower() == f"{spot.meaning.value}s".lower()
    if semantics.holds(name, spot.meaning.value) or spot.slot.many or is_plural:
        return _ruled(cue, Stance.REFUSED, spot, line)
    if earlier and earlier[-1].slot == spot.slot and not line.find("contrast", range(earlier[-1].tokens.stop, cue.end)):
        return Stance.UNSURE
    if not earlier and semantics.context.confirming and (name in semantics.known or not semantics.own):
        return Stance.WANTED if semantics.context.asking == name else Stance.UNSURE
    return _ruled(cue, Stance.REFUSED, spot, line)


def _carried_on(previous: Spot, spot: Spot, line: Line, semantics: TurnSemantics) -> Stance | None:
    """A refusal holds for the values that are listed with its first: "no ham, olives or onions"."""
    between = range(previous.tokens.stop, spot.tokens.start)
    if not spot.slot or previous.slot != spot.slot or line.unexplained(between) or len(between) > 3:
        return None
    if line.find(("request", "amendment", "contrast", "another"), between) or not _starts_refused(
        previous, line, semantics
    ):
        return None
    rest = range(between.start, line.sentence(spot.tokens.start).stop)
    if line.find("either", rest if spot.slot.many else between) or line.find("both", between):
        return Stance.REFUSED
    return Stance.UNSURE if spot.slot.many else None


def _starts_refused(spot: Spot, line: Line, semantics: TurnSemantics) -> bool:
    near = range(line.sentence(spot.tokens.start).start, spot.tokens.start)
    return bool(line.find(REFUSING, near)) and _by_refusal(spot, line, semantics) is Stance.REFUSED


def _refused_afterwards(spot: Spot, line: Line, semantics: TurnSemantics) -> Stance | None:
    """As in "compact is too small" and "Monday is not possible"."""
    after = _after(spot, line)
    later = [other for other in line.spots if other.is_value and other.phrase.start >= spot.phrase.stop]
    for cue in line.find(("rejection", "refusal"), after):
        between = range(after.start, cue.first)
        if any(o.tokens.start in between and o.slot != spot.slot for o in later):
            return Stance.UNSURE
        if cue.kind == "rejection":
            return _ruled(cue, Stance.REFUSED, spot, line)
        if not any(other.tokens.start in range(cue.end, after.stop) for other in later):
            return _ruled(cue, Stance.REFUSED, spot, line) if "of_subject" in cue.tags else Stance.UNSURE
    following = line.clause(after.stop) if after.stop < len(line.tokens) else range(0)
    is_last = not later or later[0].tokens.start >= following.stop
    return Stance.UNSURE if is_last and line.find("rejection", following) else None


def _after_a_no(spot: Spot, line: Line, semantics: TurnSemantics) -> Stance:
    """A "no, SUV" corrects nothing where nothing was offered, and a comma is easily misheard."""
    before = line.words(range(spot.tokens.start))
    said_no = any(s.fill.slot == ANSWER and list(s.tokens) == before and str(s.fill.value) == "no" for s in line.spots)
    is_list = spot.slot and spot.slot.type == "list" and spot.slot.name in semantics.asked
    fresh = not semantics.context.confirming and spot.slot and spot.slot.name not in semantics.context.filled
    return Stance.UNSURE if said_no and is_list and fresh else Stance.WANTED


def _by_company(spot: Spot, line: Line, semantics: TurnSemantics) -> Stance:
    """Words that nothing explains count against a weak value, one that was not asked for, and a change."""
    assert spot.slot
    name, clause = spot.slot.name, range(_before(spot, line).start, _after(spot, line).stop)
    unknown = line.unexplained(clause)
    if spot.meaning.weak and unknown:
        if (not line.in_phrase(spot.tokens.stop) and spot.tokens.stop in unknown) or name not in semantics.own:
            return Stance.IDLE
        return Stance.UNSURE if len(unknown) > 1 or spot.tokens.start - 1 in unknown else Stance.WANTED
    if ("weak", "yes") in spot.meaning.tags and spot.tokens.stop in unknown and line.is_name(spot.tokens.stop):
        return Stance.UNSURE  # "on First Avenue"
    if name in semantics.asked:
        return Stance.WANTED
    wanted = line.find(("request", "amendment"), clause)
    if semantics.known.get(name, spot.meaning.value) != spot.meaning.value:
        hedged = line.find("hedge", clause) or ((spot.meaning.weak or line.is_asked(clause)) and not wanted)
        return Stance.UNSURE if hedged or len(unknown) >= (CHATTY if wanted else 1) else Stance.WANTED
    return Stance.UNSURE if name not in semantics.own and len(unknown) >= CHATTY and not wanted else Stance.WANTED
