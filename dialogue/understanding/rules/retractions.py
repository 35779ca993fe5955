"""The rule that finds a phrase taken back, with nothing in its place."""

from dialogue.understanding.rules.rule import Evidence, Scene, Stage

RETRACTIONS = Stage(lambda mention: True)


@RETRACTIONS.rule
def taken_back(at: Scene) -> Evidence | None:
    """In "Friday, scratch that", the last phrase is taken back, and the words are not the command to go back."""
    for cue in at.turn.find("retraction"):
        earlier = [each.phrase for each in at.turn.values if each.phrase.stop <= cue.span.start]
        if earlier and (at.mention.phrase == earlier[-1] or (not at.mention.slot and at.span.start in cue.span)):
            return Evidence("corrected", True)
    return None
