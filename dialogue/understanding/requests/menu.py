"""Understands a turn at the menu, or after "Anything else?"."""

import math
from collections.abc import Sequence
from dataclasses import replace

from dialogue.task.model import FLOW
from dialogue.understanding import acts
from dialogue.understanding.acts import Inform, InformPartly, Opening
from dialogue.understanding.parsing.fills import COMMAND
from dialogue.understanding.requests.finder import MOST_STRAY_WORDS, Finder, phrases_of
from dialogue.understanding.requests.pieces import (
    RequestPiece,
    beginnings,
    requests_among,
    windows_of,
)
from dialogue.understanding.requests.stretches import WHOLE, Window
from dialogue.understanding.result import Understanding
from recognizer.interface.settings import LIKELY


class MenuFinder(Finder):
    def understanding(self) -> Understanding:
        own = self._own.understanding
        first, later = self._requests_at_the_menu()
        may_follow_up = own.command in (None, "no", "yes") and (not first or "near-miss" in first.doubts)
        if may_follow_up and self._context.last_query and (followed := self._follow_up(self._context.last_query)):
            return followed
        if first and first.doubts and self._context.just_saved and self._own.turn.find("undoing"):
            return replace(own, status="understood", acts=(acts.Command("cancel", of_earlier_booking=True),))
        first = first or self._more_of_the_same()
        if not first:
            return self._about_another_form() or own
        if command := self._call_for_a_person(str(first.value)):
            return replace(own, acts=(command,))
        found = self._openings.of_request(first, Window(end=later[0].window.start if later else math.inf))
        found += self._openings.of_pieces(later, first_waits=True)
        rest = [act for act in own.acts if not isinstance(act, Inform | InformPartly | acts.Unlisted | acts.Command)]
        said = (first, *rest, *(act for act in found if act not in own.acts))
        return replace(own, status="understood", acts=said, phrases=[*own.phrases, *phrases_of(found)])

    def _requests_at_the_menu(self) -> tuple[Inform | None, list[RequestPiece]]:
        """The first, and those after it. The whole turn counts, unless its pieces give several or a surer one."""
        own, turn = self._own
        whole = self._phrase_with_values() or next((act for act in own.all(Inform) if act.slot == FLOW), None)
        starts = beginnings(requests_among(self._pieces(turn))) if windows_of(turn) != [WHOLE] else []
        starts = self._without_further_forms(starts)
        is_surer = starts and not starts[0].request.doubts and (not whole or whole.doubts)
        return (starts[0].request, starts[1:]) if starts[1:] or is_surer else (whole, [])

    def _without_further_forms(self, starts: Sequence[RequestPiece]) -> list[RequestPiece]:
        """In "my gas and water readings", the "and" joins two values, and neither half is a request by its meaning."""
        kept = list(starts[:1])
        for piece in starts[1:]:
            last = kept[-1]
            phrased = piece if last.is_by_meaning and not piece.is_by_meaning else last
            may_be_one = (last.is_by_meaning or piece.is_by_meaning) and not piece.has("query", "question")
            if may_be_one and piece.window.start in self._openings.further_forms(str(phrased.request.value)):
                kept[-1] = replace(phrased, window=Window(last.window.start, piece.window.end))
            else:
                kept.append(piece)
        return kept

    def _phrase_with_values(self) -> Inform | None:
        """A flow's phrase wins over the turn's meaning if any other words are its values: "move my haircut"."""
        turn = self._own.turn
        phrases = [each for each in turn.mentions if each.name == FLOW]
        if len(phrases) != 1 or phrases[0].reasons.keys() != {"outweighed"}:
            return None
        flow, probability = str(phrases[0].value), phrases[0].probability
        if probability < self._task.settings.confirm_below or all(each.value == flow for each in turn.by_meaning):
            return None
        in_flow = self._hear(self._openings.context_of(flow), WHOLE).turn
        said = Window.around(turn, phrases[0].phrase)
        is_all = all(said.holds(in_flow.tokens[n]) for n in in_flow.unexplained(in_flow.whole))
        return Inform(FLOW, flow, probability) if is_all else None

    def _call_for_a_person(self, flow: str) -> acts.Command | None:
        """In "let me talk to someone about my balance", the flow is only the subject, unless it leads to a person.

        If it does, it may have a phrase such as "talk to {name}", which is a part of a plain "talk to a person".
        """
        said, turn = self._own
        if self._task.flows[flow].hands_over:
            requests = [each.span for each in turn.mentions if each.name == FLOW]
            said, turn = self._hear(self._openings.context_of(flow), WHOLE)
            commands = [set(each.span) for each in turn.mentions if each.name == COMMAND]
            is_a_part = any(set(request) < command for request in requests for command in commands)
            if (requests and not is_a_part) or turn.unexplained(turn.whole) or any(map(acts.is_news, said.acts)):
                return None
        command = said.first(acts.Command)
        return command if command and command.name == "agent" and not command.doubts else None

    def _follow_up(self, flow: str) -> Understanding | None:
        """After a flow that only answers, a query needs no request of its own: "what about tomorrow?"."""
        own, context = self._own.understanding, self._context
        asked = replace(self._openings.context_of(flow), offered=context.offered, offered_for=context.offered_for)
        heard, turn = self._hear(asked, WHOLE)
        said = tuple(filter(acts.is_news, heard.acts))
        if not said or len(turn.unexplained(turn.whole)) > MOST_STRAY_WORDS:
            return None
        opening = Opening(flow, (*said, *own.all(acts.Negate)), typed=self._typed, follows_up=True)
        return replace(heard, acts=(Inform(FLOW, flow), opening))

    def _more_of_the_same(self) -> Inform | None:
        """After a form was saved, "and Moby Dick too" may well ask for another of its flow."""
        (own, turn), flow = self._own, self._context.just_saved
        if not flow or own.command or own.all(acts.Ask) or turn.find(("closing", "thanks", "amendment")):
            return None
        adds = turn.find("in_addition") or turn.find("both", turn.whole[:1])
        return Inform(FLOW, flow, LIKELY, ("inferred",)) if adds and turn.unexplained(turn.whole) else None

    def _about_another_form(self) -> Understanding | None:
        """At the menu, a turn with no request may answer the form that was put aside, or correct the one just saved."""
        (own, turn), context = self._own, self._context
        if context.put_aside and own.command in (None, "no"):
            heard, there = self._hear(context.put_aside, WHOLE)
            is_about_the_doubt = any(each.type == "yes_no" for each in there.mentions)
            if (said := tuple(filter(acts.is_news, heard.acts))) and context.put_aside.flow and not is_about_the_doubt:
                opening = Opening(context.put_aside.flow, said, typed=self._typed, phrases=heard.phrases)
                return replace(heard, status="understood", acts=(Inform(FLOW, opening.flow), opening), n_best=())
        if context.just_saved and turn.find(("amendment", "change_request")):
            heard, _ = self._hear(self._openings.context_of(context.just_saved), WHOLE)
            if turn.find("substitution") or any(isinstance(act, Inform | acts.Reopen) for act in heard.acts):
                return replace(own, status="understood", acts=(acts.Command("cancel", of_earlier_booking=True),))
        return None
