"""Understands a turn in mid-form, which may answer the question, ask for something else, or do both."""

from collections.abc import Sequence
from dataclasses import replace

from dialogue.understanding import acts
from dialogue.understanding.acts import Affirm, Opening
from dialogue.understanding.parsing.cues import REFUSING
from dialogue.understanding.requests.finder import MOST_STRAY_WORDS, Finder, phrases_of
from dialogue.understanding.requests.interruptions import Interruption
from dialogue.understanding.requests.pieces import (
    Piece,
    RequestPiece,
    beginnings,
    requests_among,
)
from dialogue.understanding.requests.stretches import WHOLE, Window
from dialogue.understanding.result import Understanding


class MidFormFinder(Finder):
    def understanding(self) -> Understanding:
        own, turn = self._own
        pieces = self._pieces(turn)
        if not self._typed and (requests_among(pieces) or self._is_in_doubt()):
            pieces = self._pieces(self._hear(self._menu, WHOLE).turn)  # the search listens for requests only there
        said = [Interruption(piece, self._own, self._task, self._context) for piece in requests_among(pieces)]
        starts = beginnings([each.piece for each in said if each.is_a_request()])
        before = Window(end=starts[0].window.start) if starts else WHOLE
        (head, _), further = self._openings.first_form(self._context, before, str(self._task.flow))
        is_refused = self._refuses_the_request(pieces, head)
        if not starts:
            if is_refused:
                drop = acts.Command("cancel", doubts=("inferred",))
                return replace(head, status="understood", acts=(drop, *head.all(acts.Ask)))
            return replace(head, acts=(*head.acts, *further))
        found = self._openings.of_pieces(starts, first_waits=False)
        kept = list(head.acts) if before.of(turn.tokens) else []
        is_of_the_record = any(each.is_about_the_record and each.piece.request is starts[0].request for each in said)
        if is_of_the_record and isinstance(found[0], Opening):
            found[0] = replace(found[0], takes_the_record=True)
        is_in_its_place = starts[0].has("in_its_place") or (is_of_the_record and head.command != "yes")
        is_given_up = is_refused or (is_in_its_place and not any(map(acts.is_news, kept)))
        if is_given_up and not starts[0].request.doubts:  # in doubt, the form is only put aside
            kept = [acts.Command("cancel")]
        if self._context.final and self._has_reservations([p for p in pieces if p.window.start >= before.end]):
            kept = [replace(act, doubts=("hedged",)) if isinstance(act, Affirm) else act for act in kept]
        phrases = [*(head.phrases if kept else ()), *(p for piece in starts for p in piece.heard.understanding.phrases)]
        phrases += phrases_of(found)
        return replace(own, status="understood", acts=(*kept, *found, *further), phrases=phrases, n_best=())

    def _refuses_the_request(self, pieces: Sequence[Piece], own: Understanding) -> bool:
        """In "I don't want to pay on Friday", only the value is refused."""
        is_answered = any(map(acts.is_news, own.acts)) or own.command not in (None, "no", "cancel")
        is_sure = own.command == "cancel" and not own.all(acts.Command)[0].doubts
        is_declined = own.command == "no" and self._context.confirming and bool(self._context.subtask)
        if is_answered or is_sure or is_declined:
            return False
        turn = self._own.turn
        is_forbidden = self._context.final and any(  # "don't book it"
            turn.find(("refusal", "removal"), turn.before(cue.span)) for cue in turn.find("anaphor")
        )
        return is_forbidden or bool(turn.find("second_thoughts")) or any(p.refuses(self._task.flow) for p in pieces)

    def _is_in_doubt(self) -> bool:
        """Whether speech that was taken for an answer may have been a request, or may hold one."""
        own, turn = self._own
        has_strays = len(turn.unexplained(turn.whole)) > MOST_STRAY_WORDS
        return own.status != "understood" or bool(own.confirm) or has_strays

    def _has_reservations(self, pieces: Sequence[Piece]) -> bool:
        """Whether these pieces, which follow the last yes, hold more than requests."""
        turn, others = self._own.turn, [piece for piece in pieces if not isinstance(piece, RequestPiece)]
        strays = [n for n in turn.unexplained(turn.whole) if any(p.window.holds(turn.tokens[n]) for p in others)]
        return len(strays) > 1 or any(piece.has(*REFUSING, "contrast", "amendment", "condition") for piece in pieces)
