"""From tokens to mentions: a subtask's networks, the turn's one parse, and the cues around it."""
