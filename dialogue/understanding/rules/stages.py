"""The order in which evidence is gathered on a turn's mentions. Each step may read what the earlier ones have noted."""

from dialogue.understanding.parsing.mentions import ParsedTurn
from dialogue.understanding.parsing.semantics import TurnSemantics
from dialogue.understanding.rules.answers import NOES, YESES
from dialogue.understanding.rules.commands import COMMANDS, HEARING
from dialogue.understanding.rules.completeness import COMPLETENESS
from dialogue.understanding.rules.examples import Examples, note_meanings
from dialogue.understanding.rules.last_yes import judge_last_yes
from dialogue.understanding.rules.refusals import REFUSALS
from dialogue.understanding.rules.retractions import RETRACTIONS
from dialogue.understanding.rules.roles import assign_roles
from dialogue.understanding.rules.stance import STANCES
from recognizer.interface.settings import Settings

STAGES = (REFUSALS, STANCES, HEARING, COMMANDS, NOES, YESES, COMPLETENESS, RETRACTIONS)


def gather_evidence(turn: ParsedTurn, semantics: TurnSemantics, examples: Examples, settings: Settings) -> None:
    REFUSALS.apply(turn, semantics)
    STANCES.apply(turn, semantics)
    assign_roles(turn, semantics)  # a refused value belongs to the slot that holds it
    for stage in (HEARING, COMMANDS, NOES, YESES):
        stage.apply(turn, semantics)
    judge_last_yes(turn, semantics)
    COMPLETENESS.apply(turn, semantics)
    RETRACTIONS.apply(turn, semantics)
    note_meanings(turn, examples, semantics, settings)  # weighed against the phrases that still stand
