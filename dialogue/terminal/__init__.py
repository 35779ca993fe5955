"""A call at the terminal: who takes the turns (keyboard, microphone, script) and how they are shown."""
